#!/usr/bin/env python3
"""Register, act, report: a commuter learns when to take the ferry. Usage: commute.py [--partial] [URL]

With --partial, only the roads that were driven are reported. It needs the client: pip install ./clients/python
"""
import random
import sys

import tack

PARTIAL = "--partial" in sys.argv
URL = next((word for word in sys.argv[1:] if word != "--partial"), "http://localhost:8080")
MDP = {"start": "home", "goals": ["work"], "transitions": [
    {"state": "home", "action": "bridge", "next": "bridge"},
    {"state": "home", "action": "ferry", "next": "work", "probability": 0.8},
    {"state": "home", "action": "ferry", "next": "home", "probability": 0.2},
    {"state": "bridge", "action": "drive", "next": "work"}]}


def draw(odds):
    return random.choices(list(odds), list(odds.values()))[0]


def travel(policy, minutes):
    """Your simulator goes here."""
    state, driven = MDP["start"], []
    while state not in MDP["goals"]:
        action = draw(policy[state])
        driven.append({"state": state, "action": action, "loss": minutes[state][action]})
        state = draw({row["next"]: row.get("probability", 1) for row in MDP["transitions"]
                      if (row["state"], row["action"]) == (state, action)})
    return driven


session = tack.Client(URL).model(MDP).start(name="commute", feedback="partial" if PARTIAL else "full")
for day in range(1, 61):
    roadworks = 20 < day <= 40
    minutes = {"home": {"bridge": 10, "ferry": 25},
               "bridge": {"drive": (45 if roadworks else 12) + random.uniform(-3, 3)}}
    policy = session.policy()
    driven = travel(policy, minutes)
    if day % 10 == 0:
        spent = sum(step["loss"] for step in driven)
        print(f"day {day}: ferry {policy['home']['ferry']:.0%}, took {spent:.0f} minutes")
    if PARTIAL:
        session.report(observed=driven)
    else:
        session.report(loss=minutes)
