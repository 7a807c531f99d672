"""Turns what users hold into the bodies of requests. NumPy and pandas are known by their methods, not imported."""
from __future__ import annotations

import codecs
import json
import math
import os
import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple, Protocol, Union, runtime_checkable


@runtime_checkable
class Labelled(Protocol):
    """A DataFrame or a Series."""

    @property
    def index(self) -> Any: ...

    def items(self) -> Any: ...

    def to_csv(self) -> str: ...


#: A file's path, a file's text, a DataFrame or a Series. Text has a line break, or is a rule such as "keep: 0".
Table = Union[str, "os.PathLike[str]", Labelled]

#: What a model in YAML has, and the notes above a table's header do not: a required field, or a nested one.
_YAML = re.compile(r"""\A\s*\{|^\s*["']?(action|transitions|P)["']?\s*:(\s|$)|^\w+:\s*\|?\n\s+\w+:""", re.MULTILINE)


class Body(NamedTuple):
    content: bytes
    media_type: str


def is_frame(value: object) -> bool:
    return isinstance(value, Labelled) and getattr(value, "ndim") == 2


def has_names(value: Labelled) -> bool:
    """Whether its labels are names, and not positions or times."""
    return any(isinstance(label, (str, tuple)) and not re.match(r"\d{4}-\d\d-\d\d|\d\d?:\d\d", str(label))
               for label in value.index)


def in_order(value: Labelled) -> Any:
    """Sorted by its positions or times, unless those repeat or are text."""
    sortable = value.index.is_unique and not any(isinstance(label, str) for label in value.index)
    return getattr(value, "sort_index")() if sortable else value


def plain(value: object) -> object:
    """The value in JSON's types. NaN and NaT are values that are not known, which Tack spells null."""
    if isinstance(value, Labelled):
        if is_frame(value) or has_names(value):
            if not is_frame(value) and not value.index.is_unique:
                raise ValueError(f"The Series has a label twice: {list(value.index)}.")
            return {str(name): plain(item) for name, item in value.items()}
        return plain(in_order(value).tolist())
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if getattr(getattr(value, "dtype", None), "kind", "") == "M" and hasattr(value, "astype"):
        return plain(value.astype("datetime64[us]").tolist())  # Nanoseconds would come out as a number.
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, range)):
        return [plain(item) for item in value]
    if isinstance(value, (float, Decimal, Fraction)):
        return None if math.isnan(value) else float(value)
    return value


def camel(name: str) -> str:
    """A last underscore goes, so that from_ can stand for the keyword."""
    return re.sub(r"_([a-z])", lambda found: found[1].upper(), name.removesuffix("_"))


def fields(**given: object) -> dict[str, object]:
    """Keyword arguments under the API's names, without those that are None."""
    return {camel(name): plain(value) for name, value in given.items() if value is not None}


def as_json(value: object) -> Body:
    return Body(json.dumps(plain(value)).encode(), "application/json")


def read(source: Table) -> bytes:
    if isinstance(source, Labelled):
        unnamed = not is_frame(source) and getattr(source, "name") is None
        return str((getattr(source, "rename")("value") if unnamed else source).to_csv()).encode()
    written = isinstance(source, str) and ("\n" in source or (": " in source and not os.path.exists(source)))
    return str(source).encode() if written else Path(source).read_bytes()


def as_table(source: Table) -> Body:
    """CSV or .xlsx, which Tack tells apart."""
    return Body(read(source), "text/csv")


def _text(content: bytes) -> str:
    """Enough of a file's text to tell its kind. Tack itself works the encoding out."""
    for mark in codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF8:
        content = content.removeprefix(mark)
    return content.replace(b"\0", b"").decode("latin-1").replace("\r", "\n")


def as_model(source: Table | Mapping[str, object]) -> Body:
    if isinstance(source, Mapping):
        return as_json(source)
    content = read(source)
    text = _text(content)
    if re.match(r'\s*\{\s*"', text):
        return Body(content, "application/json")
    return Body(content, "application/yaml" if _YAML.search(text) and not content.startswith(b"PK") else "text/csv")
