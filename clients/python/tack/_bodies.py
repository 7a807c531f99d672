"""Turns what users hold into the bodies of requests. NumPy and pandas are known by their methods, not imported."""
from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple, Protocol, Union, runtime_checkable


@runtime_checkable
class Frame(Protocol):
    """A DataFrame."""

    @property
    def columns(self) -> object: ...

    def to_csv(self) -> str: ...


#: A file's path, a file's text, or a DataFrame. Text has a line break, and a path has none.
Table = Union[str, "os.PathLike[str]", Frame]


class Body(NamedTuple):
    content: bytes
    media_type: str


def plain(value: object) -> object:
    """The same as JSON's types. NaN is a value that is not known, which Tack spells null."""
    if isinstance(value, Frame):
        return {str(name): plain(column) for name, column in getattr(value, "items")()}
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(item) for item in value]
    if isinstance(value, float) and math.isnan(value) or type(value).__name__ == "NAType":
        return None
    return value


def camel(name: str) -> str:
    return re.sub(r"_([a-z])", lambda found: found[1].upper(), name)


def fields(**given: object) -> dict[str, object]:
    """Keyword arguments under the API's names, without those that are None."""
    return {camel(name): plain(value) for name, value in given.items() if value is not None}


def as_json(value: object) -> Body:
    return Body(json.dumps(plain(value)).encode(), "application/json")


def read(source: Table) -> bytes:
    if isinstance(source, Frame):
        return source.to_csv().encode()
    return source.encode() if isinstance(source, str) and "\n" in source else Path(source).read_bytes()


def as_table(source: Table) -> Body:
    """CSV or .xlsx, which Tack tells apart."""
    return Body(read(source), "text/csv")


def as_model(source: Table | Mapping[str, object]) -> Body:
    if isinstance(source, Mapping):
        return as_json(source)
    content = read(source)
    text = content.decode("utf-8-sig", "replace")
    if text.lstrip().startswith("{"):
        return Body(content, "application/json")
    return Body(content, "application/yaml" if re.search(r"^\s*[\w-]+:(\s|$)", text, re.MULTILINE) else "text/csv")
