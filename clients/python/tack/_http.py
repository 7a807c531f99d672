"""Requests that are safe to repeat, and are repeated while the service is away."""
from __future__ import annotations

import http.client
import json
import time
import urllib.error
import urllib.parse
import urllib.request
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ._bodies import Body

#: An answer, with the fields that openapi.yaml describes.
Answer = dict[str, Any]

_BUSY = (429, 502, 503, 504)


class TackError(Exception):
    """A refusal, in Tack's own words. The status is None if the service did not answer."""

    def __init__(self, message: str, status: int | None = None, open_round: int | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.open_round = open_round


class TackWarning(UserWarning):
    """Something that Tack changed, left out or doubts."""


def _refusal(status: int, content: bytes) -> TackError:
    try:
        problem = json.loads(content)
        return TackError(problem["detail"], status, problem.get("openRound"))
    except (ValueError, KeyError, TypeError):
        return TackError(f"The answer has status {status}, and is not Tack's.", status)


def _spelt(value: object) -> object:
    return json.dumps(value) if isinstance(value, (bool, dict)) else value


@dataclass(frozen=True)
class Link:
    url: str
    api_key: str = field(repr=False)
    patience: float
    timeout: float

    def send(self, method: str, path: str, body: Body | None = None, query: Mapping[str, object] | None = None,
             key: str | None = None) -> Answer:
        """The caller sees to it that a change has a round or a key, so that a second attempt does no harm."""
        parameters = urllib.parse.urlencode({name: _spelt(value) for name, value in (query or {}).items()}, doseq=True)
        request = urllib.request.Request(f"{self.url}/api/v1{path}?{parameters}", body.content if body else None,
                                         method=method)
        if body:
            request.add_header("Content-Type", body.media_type)
        if key:
            request.add_header("Idempotency-Key", key)
        if self.api_key:
            request.add_unredirected_header("Authorization", "Bearer " + self.api_key.encode().decode("latin-1"))
        answer: Answer = json.loads(self._persist(request) or "{}")
        for warning in answer.get("warnings", ()):
            warnings.warn(warning, TackWarning, stacklevel=3)
        return answer

    def _persist(self, request: urllib.request.Request) -> bytes:
        deadline, pause = None, 0.1
        while True:
            try:
                with urllib.request.urlopen(request, timeout=self.timeout) as reply:
                    return bytes(reply.read())
            except urllib.error.HTTPError as refused:
                with refused:
                    failure = _refusal(refused.code, refused.read())
                if refused.code not in _BUSY:
                    raise failure from None
            except (OSError, http.client.HTTPException) as away:
                failure = TackError(f"Tack does not answer at {self.url}: {away}")
            deadline = deadline or time.monotonic() + self.patience
            if time.monotonic() >= deadline:
                raise failure
            time.sleep(pause)
            pause = min(2 * pause, 2)
