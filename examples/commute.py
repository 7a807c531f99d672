#!/usr/bin/env python3
"""Register, act, report: a commuter learns when to take the ferry. Usage: commute.py [--partial] [URL]

With --partial, only the roads that were driven are reported.
"""
import http.client
import json
import os
import random
import sys
import time
import urllib.error
import urllib.request
import uuid

PARTIAL = "--partial" in sys.argv
API = next((word for word in sys.argv[1:] if word != "--partial"), "http://localhost:8080") + "/api/v1"
MDP = {"start": "home", "goals": ["work"], "transitions": [
    {"state": "home", "action": "bridge", "next": "bridge"},
    {"state": "home", "action": "ferry", "next": "work", "probability": 0.8},
    {"state": "home", "action": "ferry", "next": "home", "probability": 0.2},
    {"state": "bridge", "action": "drive", "next": "work"}]}


def post(path, body):
    """Retries are safe: the key guards a creation, and `round` guards a loss."""
    headers = {"Content-Type": "application/json", "Idempotency-Key": str(uuid.uuid4())}
    if os.environ.get("TACK_API_KEY"):
        headers["Authorization"] = "Bearer " + os.environ["TACK_API_KEY"]
    request = urllib.request.Request(API + path, json.dumps(body).encode(), headers)
    for _ in range(60):
        try:
            with urllib.request.urlopen(request, timeout=60) as answer:
                return json.load(answer)
        except urllib.error.HTTPError as refusal:
            if refusal.code not in (429, 502, 503):
                sys.exit(refusal.read().decode())
        except (OSError, http.client.HTTPException):
            pass  # The service is away, or the answer was lost.
        time.sleep(1)
    sys.exit("Tack does not answer at " + API)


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


now = post("/sessions", {"name": "commute", "mdp": MDP, "feedback": "partial" if PARTIAL else "full"})
session = "/sessions/" + now["id"]
for day in range(1, 61):
    roadworks = 20 < day <= 40
    minutes = {"home": {"bridge": 10, "ferry": 25},
               "bridge": {"drive": (45 if roadworks else 12) + random.uniform(-3, 3)}}
    driven = travel(now["policy"], minutes)
    if day % 10 == 0:
        spent = sum(step["loss"] for step in driven)
        print(f"day {day}: ferry {now['policy']['home']['ferry']:.0%}, took {spent:.0f} minutes")
    report = {"observed": driven} if PARTIAL else {"loss": minutes}
    now = post(session + "/losses", {"round": now["round"], **report})
