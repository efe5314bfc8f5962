"""The syntax of a product, such as Rz(30) * inv(kuka(40,50,60))^0.5: from its text to a tree."""

from __future__ import annotations

import re
from typing import NamedTuple, TypeAlias

from ..errors import InputError, Problem, SomeProblem, quoted, suggestion
from ..forms import grammar
from . import expression, limits
from .words import CALL, TURN, is_term

TERMS = "A term is a turn such as Rz(30) or C3(30), a spec such as euler(10,20,30), or inv(…)."
TIMES = r"\*(?!\*)|[·⋅×@]"
RAISED = r"\^|\*\*"
TRANSPOSE = rf"(?:{RAISED})\s*(?:T|\(T\)|\{{T\}})(?!\w)|ᵀ|'|\.T(?!\w)"
SIGNED = rf"[-+−]?{expression.NUMBER}"
LABEL_OR_LIST = r"[#\[]|\)\s*[=:]"  # As in Rz(30) = [...], or after a comment.
NUMBERS_OR_LINES = r"(?s)\d[^\d.eE].*\d|\)\s*\n\s*\w"
WIDTH = 70  # Of the part of a product that an error shows.


class Term(NamedTuple):
    name: str
    arguments: str
    at: int  # Where it starts in the text.

    @property
    def text(self) -> str:
        return f"{self.name}({self.arguments})"

    @property
    def turn(self) -> re.Match[str] | None:
        """For a single turn, its letter R or C and its axis."""
        return re.fullmatch(TURN, self.name)

    @property
    def is_passive(self) -> bool:
        return self.turn[1] in "Cc" if self.turn else self.name.lower().partition(":")[0] == "dcm"


class Power(NamedTuple):
    base: Node
    exponent: float | None  # None is the transpose.
    at: int


Node: TypeAlias = "Term | Power | list[Node]"
"""A list is the product of its factors."""


def is_product(text: str) -> bool:
    """Tell a product from a paste. A lone call of a spec, such as Quat(1, 0, 0, 0), could be either, and is not one."""
    outside = _outside_brackets(text)
    if re.search(LABEL_OR_LIST, outside):
        return False
    calls = _term_calls(text)
    turns = [call for call in calls if re.fullmatch(TURN, call[1])]
    if len(calls) > 1 and any(map(_holds_a_number, turns)):  # A label, such as Rx(deg), holds none.
        return True
    without_names_and_powers = re.sub(rf"{CALL}|(?:{RAISED})\s*\{{?[-+−\d./eE]+", "(", outside)
    if re.search(NUMBERS_OR_LINES, without_names_and_powers):
        return False
    return bool(turns) or _calculates_with_specs(text, outside)


def _term_calls(text: str) -> list[re.Match[str]]:
    return [call for call in re.finditer(CALL, text) if is_term(call[1])]


def _holds_a_number(call: re.Match[str]) -> bool:
    return re.compile(r"\s*[-+−]?[\d.]").match(call.string, call.end()) is not None


def _calculates_with_specs(text: str, outside: str) -> bool:
    """Tell whether a text starts with a spec's term, and inverts it, raises it or multiplies it."""
    first = re.match(rf"(?:[\s(]|inv\s*\()*{CALL}", text)
    if first is None or not is_term(first[1]):
        return False
    is_wrapped = bool(text[: first.start(1)].strip())
    has_operator = re.search(f"{TIMES}|{RAISED}|[ᵀ⁻]|\\)(?:'|\\.T)", outside) is not None
    return is_wrapped or has_operator or len(_term_calls(outside)) > 1


def _outside_brackets(text: str) -> str:
    """Return a text with its round brackets emptied, as in "Rz() * Rx()^-1"."""
    kept, depth = [], 0
    for letter in text:
        depth = max(0, depth - (letter == ")"))
        if not depth:
            kept.append(letter)
        depth += letter == "("
    return "".join(kept)


def pointing(error: SomeProblem, text: str, at: int) -> SomeProblem:
    """Return an error that shows the product, with a mark under a place in it."""
    start = max(0, min(at - WIDTH // 2, len(text) - WIDTH))
    before = "..." * (start > 0) + text[start:at]
    shown = before + text[at : start + WIDTH] + "..." * (len(text) > start + WIDTH)
    shown = "".join(letter if letter.isprintable() else " " for letter in shown)
    error.problem = f"The product, character {at + 1}: {error.problem}\n  {shown}\n  {' ' * len(before)}^"
    return error


def parse(text: str) -> Node:
    if len(text) > limits.EXPRESSION:
        raise InputError(f"The product is longer than the limit of {limits.EXPRESSION} characters. Use compose.")
    parser = _Parser(text)
    tree = parser.product()
    if parser.at < len(text):
        raise parser.error('this ")" closes no bracket.')
    return tree


def terms(node: Node) -> list[Term]:
    if isinstance(node, Term):
        return [node]
    return terms(node.base) if isinstance(node, Power) else [term for factor in node for term in terms(factor)]


class _Parser:
    """Recursive descent. A product is factors side by side, and a factor is a term or a group, with one power."""

    def __init__(self, text: str) -> None:
        self.text, self.at, self.depth = text, 0, 0

    def error(self, problem: str, at: int | None = None) -> Problem:
        return pointing(InputError(problem), self.text, self.at if at is None else at)

    def sees(self, pattern: str) -> re.Match[str] | None:
        """Skip any spaces, and return the match of what comes next."""
        self.at = len(self.text) - len(self.text[self.at :].lstrip())
        return re.match(pattern, self.text[self.at :])

    def take(self, pattern: str) -> re.Match[str] | None:
        if match := self.sees(pattern):
            self.at += match.end()
        return match

    def product(self) -> Node:
        factors = [self.factor()]
        while not self.sees(r"\)|\Z"):
            self.take(TIMES)
            factors.append(self.factor())
        return factors if len(factors) > 1 else factors[0]

    def factor(self) -> Node:
        base = self.term_or_group()
        power = self.power(base)
        if power and self.sees(f"{TRANSPOSE}|{RAISED}|⁻"):
            raise self.error("a second power needs brackets, as in (Rz(30)^2)^-1.")
        return power or base

    def power(self, base: Node) -> Power | None:
        self.sees("")
        start = self.at
        if self.take(TRANSPOSE):
            return Power(base, None, start)
        if self.take("⁻¹"):
            return Power(base, -1, start)
        if not self.take(RAISED):
            return None
        if self.take(r"\("):
            written = self.rest_of_brackets()
        elif match := self.take(rf"\{{([^}}]*)\}}|({SIGNED})(?![/\d.])"):
            written = match[1] or match[2] or ""
        else:
            raise self.error("a power is -1, T, a number such as 0.5, or an expression in brackets such as (1/3).")
        try:
            return Power(base, expression.unitless(written), start)
        except InputError as error:
            raise self.error(str(error), start) from None

    def term_or_group(self) -> Node:
        self.sees("")
        start = self.at
        if self.take(r"(?i)inv(?:erse)?\s*\("):
            return Power(self.rest_of_group(), -1, start)
        if self.take(r"\("):
            return self.rest_of_group()
        if call := self.take(CALL):
            self.check_name(call[1], start)
            return Term(call[1], self.rest_of_brackets(), start)
        if word := self.sees(r"[-+*/^,]|[^\s()*]+"):
            raise self.error(f"{quoted(word[0], 20)} is not a term. {TERMS}")
        raise self.error(f"a term is missing. {TERMS}")

    def check_name(self, name: str, at: int) -> None:
        if is_term(name):
            return
        if name.lower().partition(":")[0] in (*grammar.NAMES, "jpl"):
            try:
                grammar.parse(name)
            except InputError as error:
                raise self.error(str(error), at) from None
        raise self.error(f"{quoted(name)} is not a term.{suggestion(name.lower(), grammar.NAMES) or f' {TERMS}'}", at)

    def enter(self) -> int:
        """Count the bracket that was just taken, and return its place."""
        self.depth += 1
        if self.depth > limits.NESTING:
            raise self.error(f"it is nested deeper than the limit of {limits.NESTING}.", self.at - 1)
        return self.at - 1

    def rest_of_group(self) -> Node:
        opening = self.enter()
        inside = self.product()
        if not self.take(r"\)"):
            raise self.error('this "(" is not closed.', opening)
        self.depth -= 1
        return inside

    def rest_of_brackets(self) -> str:
        """Return the text up to the bracket that closes the one just taken."""
        outer, opening = self.depth, self.enter()
        while self.depth > outer:
            if not (passed := self.take(r"[^()]*([()])")):
                raise self.error('this "(" is not closed.', opening)
            if passed[1] == "(":
                self.enter()
            else:
                self.depth -= 1
        return self.text[opening + 1 : self.at - 1]
