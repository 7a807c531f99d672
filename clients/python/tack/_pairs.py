"""Matches the labels of a Series or a DataFrame of costs to a model's pairs."""
from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from ._bodies import Labelled, has_names, in_order, is_frame, plain

#: A model's pairs as the API lists them, fetched only if a label needs them.
Pairs = Callable[[], Any]

_ONE_ROUND = ("loss", "reward", "hint")
_MANY = ("losses", "rewards", "hints", "step_losses")


def by_pair(given: Mapping[str, object], pairs: Pairs) -> dict[str, Any]:
    """The keyword arguments, with labelled costs as {state: {action: value}}."""
    return {name: _round(value, pairs) if name in _ONE_ROUND else _rounds(value, pairs) if name in _MANY else value
            for name, value in given.items()}


def _rounds(value: Any, pairs: Pairs) -> object:
    if is_frame(value):
        return [_round(row, pairs) for _, row in in_order(value).iterrows()]
    return [_round(item, pairs) for item in value] if isinstance(value, (list, tuple)) else value


def _round(value: Any, pairs: Pairs) -> object:
    """A DataFrame has a row for each state. A label of a Series is (state, action), state:action or an action."""
    if is_frame(value):
        cells = [((state, action), cost) for action, column in value.items() for state, cost in column.items()]
    elif isinstance(value, Labelled) and has_names(value):
        cells = list(value.items())
    else:
        return value
    meanings: dict[object, set[tuple[str, str]]] = {}
    for pair in pairs():
        both = pair["state"], pair["action"]
        for spelling in both, ":".join(both), pair["action"]:
            meanings.setdefault(spelling, set()).add(both)
    named: dict[str, dict[str, object]] = {}
    for label, cost in cells:
        if plain(cost) is not None:
            found = meanings.get(tuple(map(str, label)) if isinstance(label, tuple) else str(label), set())
            if len(found) != 1:
                raise ValueError(f"The label {label!r} fits {len(found)} pairs of the model. Write it as state:action, "
                                 "or pass .to_numpy() in the order of the pairs.")
            (state, action), = found
            if action in named.setdefault(state, {}):
                raise ValueError(f"The pair {state}:{action} stands twice.")
            named[state][action] = cost
    return named
