"""Plays environments that have Gymnasium's reset and step, and discrete spaces."""
from __future__ import annotations

import inspect
import random
from typing import Any, Protocol, SupportsFloat

from ._session import Session


class Environment(Protocol):
    @property
    def observation_space(self) -> Any: ...

    @property
    def action_space(self) -> Any: ...

    def reset(self, *, seed: int | None = None) -> tuple[Any, Any]: ...

    def step(self, action: int) -> tuple[Any, SupportsFloat, bool, bool, Any]: ...


def _members(space: Any, what: str) -> list[str]:
    if not hasattr(space, "n") or len(getattr(space, "shape", None) or ()) > 0:
        raise ValueError(f"The {what} is {space!r}. It must be discrete: one whole number, below its n.")
    first = int(getattr(space, "start", 0))
    return [str(member) for member in range(first, first + int(space.n))]


def model_of(env: Environment, horizon: int) -> dict[str, object]:
    """An MDP with the environment's states and actions, whose transitions and losses are to be learnt."""
    states, actions = _members(env.observation_space, "observation space"), _members(env.action_space, "action space")
    return {"horizon": horizon, "states": states, "actions": actions,
            "transitions": [{"state": state, "action": action} for state in states for action in actions]}


def play(session: Session, env: Environment, episodes: int, seed: int | None = None) -> list[float]:
    """Plays each episode as a round, until it ends or the horizon does, and returns each one's reward.

    The session's MDP needs a horizon, and its feedback must be partial. The seed is for the draws from the policy,
    and for the environment's first reset, if that takes one.
    """
    info = session.refresh()
    dice = random.Random(seed)
    rewards = []
    takes_seed = any(one.name == "seed" or one.kind is one.VAR_KEYWORD
                     for one in inspect.signature(env.reset).parameters.values())
    for episode in range(episodes):
        state = str(int((env.reset(seed=seed) if episode == 0 and seed is not None and takes_seed else env.reset())[0]))
        if info["model"] == "learnt":
            session.hint(start=state)
        policy = session.policy()
        if not isinstance(policy, list):
            raise ValueError("The session's MDP has no horizon. Give it one, as model_of does.")
        observed: list[dict[str, object]] = []
        rewards.append(0.0)
        for step, choices in enumerate(policy):
            if state not in choices:
                raise ValueError(f"The environment goes on from state {state}, in which the MDP has no actions.")
            action = dice.choices(list(choices[state]), list(choices[state].values()))[0]
            after, reward, terminated, truncated, _ = env.step(int(action))
            observed.append({"step": step, "state": state, "action": action, "reward": float(reward)})
            rewards[-1] += float(reward)
            state = str(int(after))
            if info["model"] == "learnt":
                observed[-1].update(next=state, terminated=bool(terminated))
            if terminated or truncated:
                break
        session.report(observed=observed)
    return rewards
