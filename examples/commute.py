#!/usr/bin/env python3
"""Register, act, report: a commuter learns when to take the ferry. Usage: commute.py [URL]"""
import http.client
import json
import os
import random
import sys
import time
import urllib.error
import urllib.request
import uuid

API = (sys.argv[1] if len(sys.argv) > 1 else "http://localhost:8080") + "/api/v1"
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
    state, spent = MDP["start"], 0
    while state not in MDP["goals"]:
        action = draw(policy[state])
        spent += minutes[state][action]
        state = draw({row["next"]: row.get("probability", 1) for row in MDP["transitions"]
                      if (row["state"], row["action"]) == (state, action)})
    return spent


now = post("/sessions", {"name": "commute", "mdp": MDP})
session = "/sessions/" + now["id"]
for day in range(1, 61):
    roadworks = 20 < day <= 40
    minutes = {"home": {"bridge": 10, "ferry": 25},
               "bridge": {"drive": (45 if roadworks else 12) + random.uniform(-3, 3)}}
    spent = travel(now["policy"], minutes)
    if day % 10 == 0:
        print(f"day {day}: ferry {now['policy']['home']['ferry']:.0%}, took {spent:.0f} minutes")
    now = post(session + "/losses", {"round": now["round"], "loss": minutes})
