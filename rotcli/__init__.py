"""A rotation calculator that says how it read your numbers, and checks them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .errors import InputError, NotARotation

if TYPE_CHECKING:
    from .api import Log, convert, convert_many, read

__all__ = ["InputError", "Log", "NotARotation", "__version__", "convert", "convert_many", "read"]
__version__ = "1.0.0"


def __getattr__(name: str) -> object:
    """The functions are loaded when they are first used, so that the command line does not wait for them."""
    if name not in __all__:
        raise AttributeError(f"module 'rotcli' has no attribute {name!r}")
    from . import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
