"""A running learner."""
from __future__ import annotations

import functools
import uuid
import warnings
from collections.abc import Mapping
from datetime import date, datetime, timezone
from typing import Any, cast

from ._bodies import Body, Labelled, Table, as_json, as_table, fields, is_frame
from ._clock import Rows, is_table, records, shaped_like
from ._http import Answer, Link, TackError, TackWarning, is_final
from ._pairs import by_pair


class Session:
    """On a clock it takes `tell`, `forecast` and `decide`, each of which can safely be made again.

    With rounds, it keeps the number of the open one, and sends it with each call.

    So a call that failed for want of an answer can be made again, and never counts twice. If another program has
    closed the round with other costs, the call raises TackError, and `refresh` catches up.
    """

    def __init__(self, link: Link, info: Answer) -> None:
        self._link = link
        self._path = "/sessions/" + info["id"]
        self._mdp = functools.cache(functools.partial(link.send, "GET", "/mdps/" + info["mdpId"]))
        #: The round and the key of each call that may or may not have been taken.
        self._unanswered: dict[object, tuple[int, str]] = {}
        self.id: str = info["id"]
        self.round: int = info["round"]

    def get(self, route: str = "", **query: object) -> Any:
        """Any route under the session, such as "regret" or "episode". With format="csv" the answer is text."""
        return self._link.send("GET", f"{self._path}/{route}".rstrip("/"), query=fields(**query))

    def refresh(self) -> Answer:
        """The session's settings, totals and warnings. It also takes up the open round."""
        info: Answer = self.get(policy="none")
        self.round = info["round"]
        return info

    def tell(self, readings: Rows | Table, **options: object) -> Answer:
        """Gives a session on a clock what was measured. A file or a DataFrame takes a history's options."""
        return self._timed("readings", readings, options)

    def forecast(self, forecasts: Rows | Table, **options: object) -> Answer:
        """Gives it known signals, forecasts of the others, and features."""
        return self._timed("forecasts", forecasts, options)

    def _timed(self, route: str, rows: Rows | Table, options: Mapping[str, object]) -> Answer:
        body = as_table(cast(Table, rows)) if is_table(rows) else as_json({route: records(cast(Rows, rows))})
        answer: Answer = self._link.send("POST", f"{self._path}/{route}", body, fields(**options), str(uuid.uuid4()))
        return answer

    def decide(self, state: Rows | Table | None = None, time: date | str | None = None, readings: Rows | None = None,
               forecasts: Rows | None = None) -> Any:
        """The action for the step that holds a time, or else for now, such as {"keep": 2.5}.

        A fleet's state is a row for each member. A DataFrame is answered by one, and anything else by a list.
        """
        when = datetime.now(timezone.utc) if time is None else time  # A retry must name the same step.
        given = {"readings": readings, "forecasts": forecasts}
        told = {name: records(rows) for name, rows in given.items() if rows is not None}
        if state is not None and is_table(state) and not isinstance(state, Labelled):
            for route, rows in told.items():
                self._timed(route, cast(Rows, rows), {})
            body = as_table(cast(Table, state))
        elif is_frame(state) or isinstance(state, (list, tuple)):
            body = as_json(dict(told, members=records(cast(Rows, state))))
        else:
            body = as_json(dict(told, state=state))
        answer = self._link.send("POST", self._path + "/decisions", body, fields(time=when), str(uuid.uuid4()))
        return shaped_like(state, answer["members"]) if "members" in answer else answer["action"]

    def policy(self) -> Any:
        """{state: {action: probability}}. With a horizon, a list of those, one for each step."""
        return self.get("policy")["policy"]

    def action(self, state: str | int | Mapping[str, float] | None = None, step: int | None = None) -> Any:
        """An action's name, or for formulas its variables, such as {"reserve": 2.5}. So may the state be given."""
        if isinstance(state, (Mapping, Labelled)):
            state = ",".join(f"{name}={float(value)!r}" for name, value in state.items())
        drawn = self.get("action", state=state, step=step)
        return drawn.get("values", drawn["action"])

    def hint(self, **known: object) -> None:
        """Says what is known of the open round: signals, hint, certain, features, closed or start."""
        self._change("PUT", "hint", {"round": self.round, **known})

    def set(self, **parameters: float) -> dict[str, float]:
        """Changes some of the model's parameters from now on, and returns them all."""
        values: dict[str, float] = self._link.send("PUT", self._path + "/parameters", as_json(parameters),
                                                   key=str(uuid.uuid4()))
        return values

    def report(self, round: int | None = None, **costs: object) -> Answer:
        """Closes the open round, or a waiting one, with its signals, loss, reward or observed steps."""
        return self._change("POST", "losses", {"round": round, **costs})[1]

    def report_many(self, history: Table | None = None, **options: object) -> Answer:
        """Closes several rounds, all or none: a table with options such as zone, or else losses or signals."""
        return self._change("POST", "losses/batch", options, None if history is None else as_table(history))[1]

    def leave_waiting(self) -> int:
        """Opens the next round, and returns the number under which to report this one later."""
        return self._change("POST", "rounds", {})[0]

    def _change(self, method: str, route: str, given: Mapping[str, object],
                table: Body | None = None) -> tuple[int, Answer]:
        """Returns the round that the call was for, and the answer. A call that had no answer keeps round and key."""
        said = fields(**by_pair(given, lambda: self._mdp()["pairs"]))
        call = (route, table, repr(said))
        number, key = self._unanswered.setdefault(call, (self.round, str(uuid.uuid4())))
        try:
            answer = self._send(method, route, {"round": number, **said}, table, key, "round" in said)
        except TackError as failure:
            if is_final(failure):
                del self._unanswered[call]
            raise
        if number != self.round and answer.get("repeated"):
            warnings.warn(f"This call was taken as the repeat of one for round {number} that had no answer. If it was "
                          "meant for the open round, make it once more.", TackWarning, stacklevel=3)
        del self._unanswered[call]
        if route != "hint":
            self._unanswered.clear()
        self.round = answer["round"]
        return number, answer

    def _send(self, method: str, route: str, said: dict[str, object], table: Body | None, key: str,
              own_round: bool) -> Any:
        path = f"{self._path}/{route}"
        if table is None:
            return self._link.send(method, path, as_json(said), {"policy": "none"}, key)
        if not own_round:
            said["openRound"] = said.pop("round")  # The table may number its rounds itself.
        return self._link.send(method, path, table, {"policy": "none", **said}, key)
