"""Requests that are safe to repeat, and are repeated while the service is away."""
from __future__ import annotations

import email.utils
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


def _refusal(refused: urllib.error.HTTPError) -> TackError:
    try:
        problem = json.loads(refused.read())
        return TackError(problem["detail"], refused.code, problem.get("openRound"))
    except (ValueError, KeyError, TypeError, OSError, http.client.HTTPException):
        return TackError(f"The answer has status {refused.code}, and is cut off or not Tack's.", refused.code)


def _spelt(value: object) -> object:
    return json.dumps(value) if isinstance(value, (bool, dict)) else value


def _asked_pause(retry_after: str | None) -> float:
    """The seconds that a Retry-After header asks for, as a number or as a date."""
    date = email.utils.parsedate_tz(retry_after)
    if date:
        return email.utils.mktime_tz(date) - time.time()
    return float(retry_after) if retry_after and retry_after.strip().isdecimal() else 0


class _Redirects(urllib.request.HTTPRedirectHandler):
    """Follows a redirect with the same method and body. The API key goes along to the same host only."""

    http_error_308 = urllib.request.HTTPRedirectHandler.http_error_302

    def redirect_request(self, req: urllib.request.Request, fp: Any, code: int, msg: str, headers: Any,
                         newurl: str) -> urllib.request.Request | None:
        if code == 303 and req.get_method() != "GET":
            return None
        again = urllib.request.Request(newurl, req.data, dict(req.headers), method=req.get_method())
        old, new = urllib.parse.urlsplit(req.full_url), urllib.parse.urlsplit(newurl)
        same = old[:2] == new[:2] or (old.scheme, new.scheme, old.hostname) == ("http", "https", new.hostname)
        if same and "Authorization" in req.unredirected_hdrs:
            again.add_unredirected_header("Authorization", req.unredirected_hdrs["Authorization"])
        return again


_OPENER = urllib.request.build_opener(_Redirects)


def is_final(failure: TackError) -> bool:
    """Whether the call is known to have changed nothing."""
    return failure.status is not None and failure.status < 500


@dataclass(frozen=True)
class Link:
    url: str
    api_key: str = field(repr=False)
    patience: float
    timeout: float

    def send(self, method: str, path: str, body: Body | None = None, query: Mapping[str, object] | None = None,
             key: str | None = None) -> Any:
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
        content, media_type = self._persist(request)
        if media_type == "text/csv":
            return content.decode()
        answer: Answer = json.loads(content or "{}")
        for warning in answer.get("warnings", ()):
            warnings.warn(warning, TackWarning, stacklevel=3)
        return answer

    def _persist(self, request: urllib.request.Request) -> tuple[bytes, str]:
        deadline, pause = None, 0.1
        while True:
            asked = 0.0
            try:
                with _OPENER.open(request, timeout=self.timeout) as reply:
                    return bytes(reply.read()), reply.headers.get_content_type()
            except urllib.error.HTTPError as refused:
                with refused:
                    failure = _refusal(refused)
                if refused.code not in _BUSY:
                    raise failure from None
                asked = _asked_pause(refused.headers.get("Retry-After"))
            except (OSError, http.client.HTTPException) as away:
                failure = TackError(f"Tack does not answer at {self.url}: {away}")
            deadline = deadline or time.monotonic() + self.patience
            if time.monotonic() + max(asked, 0) >= deadline:
                raise failure
            time.sleep(max(pause, asked))
            pause = min(2 * pause, 2)
