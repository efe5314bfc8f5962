"""Several rotations in one input: the names to choose them by, and --select."""

from __future__ import annotations

from collections.abc import Sequence

from ...errors import InputError, quoted

MOST_LISTED = 12


class Several(InputError):
    """The input holds several rotations, and nothing says which is meant."""

    def __init__(self, selects: Sequence[str], more: str = "") -> None:
        count = "two rotations, and both" if len(selects) == 2 else f"{len(selects)} rotations, and any"
        super().__init__(f"There are {count} could be meant. Choose one: {flags(selects)}.{more}")
        self.selects = list(selects)


def flags(selects: Sequence[str]) -> str:
    import shlex

    listed = ", ".join(f"--select {shlex.quote(select)}" for select in selects[:MOST_LISTED])
    return f"{listed}; rotcli inspect lists them all" if len(selects) > MOST_LISTED else listed


def closeness(select: str, name: str) -> int:
    """Return how well --select matches a name: exactly, word for word, by some of its words, by a part, or not."""
    from .names import split

    wanted, words = split(select), split(name)
    tests = (select == name, wanted == words != [], bool(wanted) and set(wanted) <= set(words))
    return next((4 - i for i, met in enumerate(tests) if met), int(select.casefold() in name.casefold()))


def matching(select: str, names: Sequence[str]) -> list[str]:
    """Return the names that match best. An exact name beats a partial one."""
    scores = [closeness(select, name) for name in names]
    if not any(scores):
        raise no_match(select, names)
    return [name for name, score in zip(names, scores) if score == max(scores)]


def no_match(select: str, names: Sequence[str]) -> InputError:
    return InputError(f"Nothing is called {quoted(select)}. Choose from: {flags(names)}.")
