"""A command's arguments as readings. Plain values, the usual case, need no more than their count."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import Notices
from ..forms.rotations import Reading
from . import values
from .meaning.precedence import settle
from .request import Request


def readings(words: Sequence[str], request: Request, notices: Notices) -> list[Reading]:
    numbers = [values.plain(word) for word in words]
    for base, flagged in zip(request.specs, request.flagged):
        if flagged.size == len(numbers) and None not in numbers:
            settled = settle(base, request.defaults)
            return [Reading({settled.spec: numbers}, facts=settled.facts)]
    from . import pastes

    return pastes.read(" ".join(words), request._replace(columns=None), notices)
