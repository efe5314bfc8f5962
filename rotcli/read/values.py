"""One value as people type it: -1e-3, 30°, 0.5rad, 12°30'15", pi/2, sqrt(2)/2, cos(30°)."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..core.angles import convert, sincos
from ..errors import InputError, quoted
from ..forms.spec import Spec
from . import limits


class Value(NamedTuple):
    number: float
    unit: str = ""  # "deg", "rad", or "pi", which is radians in an angle and a plain number elsewhere.


NUMBER = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
DMS = r"([0-9]+) ?[°d] ?([0-9.]+) ?['′’m](?: ?([0-9.]+) ?(?:''|[\"″”s]))?"
MODULE = r"(?:(?:np|numpy|math|mathf|torch)\.|std::)"
UNITS = {
    **dict.fromkeys(("°", "º", "˚", "deg", "degs", "degree", "degrees"), "deg"),
    **dict.fromkeys(("rad", "rads", "radian", "radians"), "rad"),
}
CONSTANTS = {"pi": math.pi, "π": math.pi, "m_pi": math.pi, "m_pi_2": math.pi / 2, "m_pi_4": math.pi / 4}
SIGNS = str.maketrans(dict.fromkeys("−–‒‐‑－", "-"))


class _Unreadable(Exception):
    """Carries the reason, where there is more to say than "not a number"."""


def _sincos(x: Value) -> tuple[float, float]:
    if not x.unit and x.number:
        raise _Unreadable("needs a unit on its angle, as in cos(30°) or cos(0.5rad)")
    return sincos(x.number, "deg" if x.unit == "deg" else "rad")


FUNCTIONS: dict[str, Callable[..., Value]] = {
    **dict.fromkeys(("sqrt", "√"), lambda x: Value(math.sqrt(x.number))),
    "sin": lambda x: Value(_sincos(x)[0]),
    "cos": lambda x: Value(_sincos(x)[1]),
    "tan": lambda x: Value(_sincos(x)[0] / _sincos(x)[1]),
    "sind": lambda x: Value(sincos(x.number, "deg")[0]),
    "cosd": lambda x: Value(sincos(x.number, "deg")[1]),
    "asin": lambda x: Value(math.asin(x.number), "rad"),
    "acos": lambda x: Value(math.acos(x.number), "rad"),
    "atan": lambda x: Value(math.atan(x.number), "rad"),
    "atan2": lambda y, x: Value(math.atan2(y.number, x.number), "rad"),
    **dict.fromkeys(("radians", "deg2rad"), lambda x: Value(x.number, "deg")),
    **dict.fromkeys(("float", "float16", "float32", "float64", "double", "int32", "int64"), lambda x: x),
}


def plain(text: str) -> float | None:
    """Return an ordinary finite number, or None. Python's float() alone would take nan and 1_0."""
    try:
        number = float(text)
    except ValueError:
        return None
    return number if abs(number) <= limits.MAGNITUDE and "_" not in text else None


def parse(text: str) -> Value:
    if (number := plain(text)) is not None:
        return Value(number)
    reason = "is not a number"
    try:
        if len(text) > limits.EXPRESSION:
            raise _Unreadable(f"is longer than the limit of {limits.EXPRESSION} characters")
        value = _Expression(text).whole()
        if abs(value.number) <= limits.MAGNITUDE:
            return value
        raise OverflowError
    except _Unreadable as error:
        reason = str(error) or reason
    except ZeroDivisionError:
        reason = "divides by zero"
    except OverflowError:
        reason = f"is beyond the limit of {limits.MAGNITUDE:g}"
    except (ValueError, TypeError):
        reason = "has no real value"
    raise InputError(f"{quoted(text)} {reason}. Write finite values such as -1.5e-3, 30°, 0.5rad, pi/2 or sqrt(2)/2.")


def in_unit(value: Value, unit: str, text: str = "") -> float:
    """Return the number in an angle's unit, or where ``unit`` is empty as a plain number."""
    if not value.unit or (not unit and value.unit == "pi"):
        return value.number
    if not unit:
        raise InputError(f"{quoted(text)} is an angle, where a plain number belongs. Check the order of the values.")
    if value.unit != "deg" and unit == "deg":
        return value.number / math.pi * 180  # In this order pi/2 is exactly 90.
    return float(convert(value.number, "deg" if value.unit == "deg" else "rad", unit))


def unitless(text: str) -> float:
    """Return one value that may not be an angle."""
    return in_unit(parse(text), "", text)


def angle(text: str, default: str, unit: str) -> float:
    """Return one angle in ``unit``; if it names none of its own it is in ``default``."""
    value = parse(text)
    return in_unit(Value(value.number, value.unit or default), unit)


def for_spec(texts: Sequence[str], spec: Spec) -> tuple[Spec, list[float]]:
    """Return the numbers of a spec, and the spec in their unit. Mixed units become degrees, which reduce exactly."""
    values = [parse(text) for text in texts]
    marks = [value.unit for value, unit in zip(values, spec.units) if unit]
    if any(marks):
        values = [Value(v.number, v.unit or unit) for v, unit in zip(values, spec.units)]
        spec = spec.in_unit("deg" if "deg" in [mark or spec.unit for mark in marks] else "rad")
    return spec, [in_unit(value, unit, text) for value, unit, text in zip(values, spec.units, texts)]


class _Expression:
    """Recursive descent over + - * / ^, brackets, functions and units."""

    def __init__(self, text: str) -> None:
        text = re.sub(MODULE, "", text.translate(SIGNS).lower()).replace("*^", "e").replace("**", "^")
        pattern = rf"{DMS}|{NUMBER}f?|[a-z][a-z0-9_]*|\S"
        self.tokens = [match[0] for match in re.finditer(pattern, text)][::-1]
        self.depth = 0

    def take(self, *options: str) -> str:
        return self.tokens.pop() if self.tokens and self.tokens[-1] in options else ""

    def whole(self) -> Value:
        value = self.sum()
        if self.tokens:
            raise _Unreadable
        return value

    def sum(self) -> Value:
        a = self.product()
        while sign := self.take("+", "-"):
            b = self.product()
            unit = "deg" if "deg" in (a.unit, b.unit) else a.unit or b.unit
            x, y = (in_unit(v, unit) if unit == "deg" else v.number for v in (a, b))
            a = Value(x + y if sign == "+" else x - y, unit)
        return a

    def product(self) -> Value:
        a = self.signed()
        while operator := self.take("*", "/") or (self.tokens and self.tokens[-1] in CONSTANTS and "*"):
            b = self.signed()
            if (a.unit and b.unit and {a.unit, b.unit} != {"pi", "rad"}) or (operator == "/" and b.unit == "pi"):
                raise _Unreadable("could be in degrees or radians: leave out the conversion, and name the unit")
            a = Value(a.number * b.number if operator == "*" else a.number / b.number, b.unit or a.unit)
        return a

    def signed(self) -> Value:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise _Unreadable(f"is nested deeper than the limit of {limits.NESTING}")
        if sign := self.take("+", "-"):
            value = self.signed()
            value = Value(-value.number if sign == "-" else value.number, value.unit)
        else:
            value = self.atom()
            if self.take("^"):
                value = Value(math.pow(value.number, self.signed().number), value.unit)
            if unit := self.take(*UNITS):
                if value.unit and (value.unit == "deg" or UNITS[unit] == "deg"):
                    raise _Unreadable("has two units")
                value = Value(value.number, UNITS[unit])
        self.depth -= 1
        return value

    def arguments(self) -> list[Value]:
        values = [self.sum()]
        while self.take(","):
            values.append(self.sum())
        if not self.take(")"):
            raise _Unreadable
        return values

    def atom(self) -> Value:
        token = self.tokens.pop() if self.tokens else ""
        if token == "(" and len(inside := self.arguments()) == 1:
            return inside[0]
        if token in CONSTANTS:
            return Value(CONSTANTS[token], "pi")
        if token in FUNCTIONS and self.take("("):
            return FUNCTIONS[token](*self.arguments())
        if token == "√" and "√" not in self.tokens[-1:]:
            return FUNCTIONS[token](self.atom())
        if match := re.fullmatch(DMS, token):
            degrees, minutes, seconds = (float(part or 0) for part in match.groups())
            if max(minutes, seconds) >= 60:
                raise _Unreadable("has 60 or more minutes or seconds")
            return Value((3600 * degrees + 60 * minutes + seconds) / 3600, "deg")
        if re.fullmatch(NUMBER + "f?", token):
            return Value(float(token.rstrip("f").replace("d", "e")))
        raise _Unreadable
