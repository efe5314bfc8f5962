"""A command's arguments as readings. Plain values, the usual case, need no more than their count."""

from __future__ import annotations

from collections.abc import Sequence

from ..forms.rotations import Reading
from ..notices import Notices
from . import expression
from .interpret.precedence import settle
from .options import ReadOptions


def readings(words: Sequence[str], request: ReadOptions, notices: Notices) -> list[Reading]:
    numbers = [expression.plain(word) for word in words]
    for base, flagged in zip(request.specs, request.flagged):
        if flagged.size == len(numbers) and None not in numbers:
            settled = settle(base, request.defaults)
            return [Reading({settled.spec: numbers}, facts=settled.facts)]
    from .paste import pastes

    return pastes.read(" ".join(words), request._replace(columns=None), notices)
