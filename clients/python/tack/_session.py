"""A running learner."""
from __future__ import annotations

import uuid
from collections.abc import Mapping
from typing import Any

from ._bodies import Body, Table, as_json, as_table, fields
from ._http import Answer, Link


class Session:
    """It keeps the number of the open round, and sends it with each call.

    So a call that failed for want of an answer can be made again, and never counts twice. If another program has
    closed the round with other costs, the call raises TackError, and `refresh` catches up.
    """

    def __init__(self, link: Link, info: Answer) -> None:
        self._link = link
        self._path = "/sessions/" + info["id"]
        self._unanswered: tuple[object, str] | None = None
        self.id: str = info["id"]
        self.round: int = info["round"]

    def get(self, route: str = "", **query: object) -> Answer:
        """Any route under the session, such as "regret", "episode" or "transitions"."""
        return self._link.send("GET", f"{self._path}/{route}".rstrip("/"), query=fields(**query))

    def refresh(self) -> Answer:
        """The session's settings, totals and warnings. It also takes up the open round."""
        info = self.get(policy="none")
        self.round = info["round"]
        return info

    def policy(self) -> Any:
        """{state: {action: probability}}. With a horizon, a list of those, one for each step."""
        return self.get("policy")["policy"]

    def action(self, state: str | int | Mapping[str, float] | None = None, step: int | None = None) -> Any:
        """An action's name, or for formulas its variables, such as {"reserve": 2.5}. So may the state be given."""
        if isinstance(state, Mapping):
            state = ",".join(f"{name}={float(value)!r}" for name, value in state.items())
        drawn = self.get("action", state=state, step=step)
        return drawn.get("values", drawn["action"])

    def hint(self, **known: object) -> None:
        """Says what is known of the open round: signals, hint, certain, features, closed or start."""
        self._change("PUT", "hint", as_json(fields(round=self.round, **known)))

    def report(self, round: int | None = None, **costs: object) -> Answer:
        """Closes the open round, or a waiting one, with its signals, loss, reward or observed steps."""
        return self._change("POST", "losses", as_json(fields(round=self.round if round is None else round, **costs)))

    def report_many(self, history: Table | None = None, **options: object) -> Answer:
        """Closes several rounds, all or none: a table with options such as zone, or else losses or signals."""
        if history is None:
            return self._change("POST", "losses/batch", as_json(fields(round=self.round, **options)))
        return self._change("POST", "losses/batch", as_table(history), **options)

    def leave_waiting(self) -> int:
        """Opens the next round, and returns the number under which to report this one later."""
        waiting = self.round
        self._change("POST", "rounds", as_json({"round": waiting}))
        return waiting

    def _change(self, method: str, route: str, body: Body, **query: object) -> Answer:
        # A table may number its own rounds, so it is the key that guards it. The same call keeps its key.
        call = (route, body, repr(query))
        if self._unanswered is None or self._unanswered[0] != call:
            self._unanswered = (call, str(uuid.uuid4()))
        answer = self._link.send(method, f"{self._path}/{route}", body, fields(policy="none", **query),
                                 self._unanswered[1])
        self._unanswered = None
        self.round = answer["round"]
        return answer
