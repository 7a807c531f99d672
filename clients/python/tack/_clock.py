"""Turns what users hold into the rows of a session on a clock, and a fleet's answer back."""
from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Union

from ._bodies import Labelled, Table, has_names, is_frame, plain

Row = Mapping[str, object]

#: One row, several, or a DataFrame or a Series of them.
Rows = Union[Row, Sequence[Row], Labelled]


def is_table(source: Rows | Table) -> bool:
    """Whether it goes as a file, to which the options of a history apply."""
    if isinstance(source, Labelled):
        return is_frame(source) or not has_names(source) or source.index.nlevels > 1
    return not isinstance(source, (Mapping, list, tuple))


def records(rows: Rows) -> list[object]:
    """Rows in JSON's types. An index of times becomes the field time, and any other with a name keeps it."""
    if isinstance(rows, Labelled) and is_table(rows):
        frame: Any = rows if is_frame(rows) else getattr(rows, "to_frame")()
        if frame.index.dtype.kind == "M" and "time" not in frame.columns:
            frame = frame.rename_axis("time")
        levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
        return [plain(row) for row in (frame.reset_index(levels) if levels else frame).to_dict("records")]
    return [plain(row) for row in rows] if isinstance(rows, (list, tuple)) else [plain(rows)]


def shaped_like(members: object, answered: list[dict[str, object]]) -> Any:
    """A DataFrame is answered by one with its index and its own key columns."""
    if not is_frame(members):
        return answered
    frame: Any = members
    names = [name for name in answered[0] if name in frame.columns or name not in frame.index.names]
    return type(frame)({name: frame[name].array if name in frame.columns else [row[name] for row in answered]
                        for name in names}, index=frame.index)
