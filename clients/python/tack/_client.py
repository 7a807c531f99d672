"""The service and its models."""
from __future__ import annotations

import base64
import os
import urllib.parse
import uuid
from collections.abc import Mapping

from ._bodies import Table, as_json, as_model, as_table, fields, read
from ._http import Answer, Link
from ._pairs import by_pair
from ._session import Session


#: A baseline of more bytes than this, once it is quoted, may not fit into a URL.
_LONGEST_IN_QUERY = 2000


class Client:
    """A Tack service.

    The key defaults to TACK_API_KEY. A call is sent again for `patience` seconds while the service is away or busy,
    and each attempt may take `timeout` seconds.
    """

    def __init__(self, url: str = "http://localhost:8080", api_key: str | None = None, patience: float = 60,
                 timeout: float = 600) -> None:
        if not url.startswith(("http://", "https://")):
            raise ValueError(f"The URL is {url!r}. Give one such as http://localhost:8080.")
        key = os.environ.get("TACK_API_KEY", "") if api_key is None else api_key
        self._link = Link(url.rstrip("/"), key.strip(), patience, timeout)

    def model(self, source: Table | Mapping[str, object], **options: object) -> Model:
        """Registers formulas, rows or a log. The options, such as horizon and goals, are for a table."""
        made = self._link.send("POST", "/mdps", as_model(source), fields(**options), str(uuid.uuid4()))
        return Model(self._link, made)

    def session(self, session_id: str) -> Session:
        """Goes on with a session, at its open round."""
        path = "/sessions/" + urllib.parse.quote(session_id, safe="")
        return Session(self._link, self._link.send("GET", path, query={"policy": "none"}))


class Model:
    """A registered MDP. `info` has its sizes and pairs."""

    def __init__(self, link: Link, info: Answer) -> None:
        self._link = link
        self.info = info
        self.id: str = info["id"]

    def start(self, baseline: Table | None = None, **settings: object) -> Session:
        """Starts a session. The settings are the API's, spelt as in Python: zone, by, loss_range, features."""
        if baseline is not None:
            settings["baseline"] = read(baseline).decode("utf-8-sig")
        if self.info["model"] == "learnt":
            settings.setdefault("feedback", "partial")
        body = as_json(fields(mdp_id=self.id, **by_pair(settings, lambda: self.info["pairs"])))
        return Session(self._link, self._link.send("POST", "/sessions", body, {"policy": "none"}, str(uuid.uuid4())))

    def backtest(self, history: Table, baseline: Table | Mapping[str, object] | None = None,
                 **options: object) -> Answer:
        """What each way of deciding would have lost. The baseline is a rule or a policy: what you do now."""
        body = as_table(history)
        if baseline is not None:
            policy = as_json(baseline).content if isinstance(baseline, Mapping) else read(baseline)
            if policy.isascii() and b"\0" not in policy and len(urllib.parse.quote(policy)) <= _LONGEST_IN_QUERY:
                options["baseline"] = policy.decode()
            else:
                body = as_json({"history": base64.b64encode(body.content).decode(),
                                "baseline": base64.b64encode(policy).decode()})
        answer: Answer = self._link.send("POST", f"/mdps/{self.id}/backtest", body, fields(**options))
        return answer

    def plan(self, **costs: object) -> Answer:
        """The best policy for one loss or one round's signals, or for the model's own losses.

        `values=True` adds what each state and action leads to.
        """
        query = {name: costs.pop(name, None) for name in ("values", "policy")}
        body = as_json(fields(**by_pair(costs, lambda: self.info["pairs"])))
        answer: Answer = self._link.send("POST", f"/mdps/{self.id}/plan", body, fields(**query))
        return answer
