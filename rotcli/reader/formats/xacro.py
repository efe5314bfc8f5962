"""xacro's ${…}: arithmetic on a file's own properties. No macro is expanded, and no other file is opened."""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable

from ...errors import InputError, quoted
from .. import limits
from ..tree.document import Node
from .base import File, numbers
from .scenes import descendants

OPERATORS: dict[type[ast.AST], Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
FUNCTIONS = ("radians", "degrees", "sqrt", "sin", "cos", "tan", "asin", "acos", "atan", "atan2")
WORD = re.compile(r"(?:\$\{[^{}]*\}|\$\([^()]*\)|\S)+")  # An expression may hold spaces.


class NeedsXacro(InputError):
    def __init__(self, problem: str) -> None:
        super().__init__(f"{problem} Run xacro on the file first.")


class Properties:
    """The values that are certain without running xacro."""

    def __init__(self, definitions: dict[str, set[str]], parameters: frozenset[str] = frozenset()) -> None:
        self.definitions, self.parameters = definitions, parameters
        self._known: dict[str, str] = {}

    @classmethod
    def of(cls, root: Node) -> Properties:
        definitions: dict[str, set[str]] = {}
        for node in descendants(root):
            if node.key == "xacro:property":
                definitions.setdefault(node.get("@name"), set()).add(node.get("@value", node.get("@default")))
        return cls({"pi": {repr(math.pi)}, **definitions})

    def inside(self, node: Node) -> Properties:
        """Return those that hold inside an element. A macro's parameters hide properties of the same name."""
        if node.key != "xacro:macro":
            return self
        return Properties(self.definitions, self.parameters | set(re.findall(r"(?<!\S)\**(\w+)", node.get("@params"))))

    def numbers(self, text: str, count: int) -> list[float]:
        return numbers(self._expanded(text, 0) if "$" in text else text, count)

    def position(self, text: str, file: File) -> list[float] | None:
        """Return x, y and z. If only xacro can tell them the rotation is still of use, though not for --pose."""
        try:
            return self.numbers(text, 3)
        except NeedsXacro:
            if file.wants_pose:
                raise
        file.note("some translations are left empty, since only running xacro can tell them.")
        return None

    def _expanded(self, text: str, depth: int) -> str:
        if "$(" in text:
            raise NeedsXacro(f"{quoted(text)} depends on how xacro is run.")
        expanded = re.sub(r"\$\{([^{}]*)\}", lambda match: self._result(match[1].strip(), depth), _bounded(text))
        return _bounded(expanded)

    def _property(self, name: str, depth: int) -> str:
        texts = self.definitions.get(name, set())
        if name in self.parameters or len(texts) != 1 or depth > limits.NESTING:
            raise NeedsXacro(f"the property {quoted(name)} cannot be resolved from this file.")
        if name not in self._known:
            self._known[name] = self._expanded(min(texts), depth + 1)
        return self._known[name]

    def _result(self, expression: str, depth: int) -> str:
        if expression.isidentifier():
            return self._property(expression, depth)  # It may be several numbers.
        try:
            return repr(self._value(ast.parse(expression.replace("math.", ""), mode="eval").body, depth))
        except InputError:
            raise
        except (SyntaxError, ValueError, TypeError, KeyError, ArithmeticError, RecursionError):
            raise NeedsXacro(f"{quoted(expression)} is not arithmetic that rotcli can do.") from None

    def _value(self, node: ast.expr, depth: int) -> float:
        """Follow Python's rules, as xacro does. Typed values would take radians(90) + 0.1 for 90.1°."""
        match node:
            case ast.Constant(int() | float() as number):
                return float(number)
            case ast.Name(name):
                return numbers(self._property(name, depth), 1)[0]
            case ast.UnaryOp(sign, operand):
                return OPERATORS[type(sign)](self._value(operand, depth))
            case ast.BinOp(left, sign, right):
                return OPERATORS[type(sign)](self._value(left, depth), self._value(right, depth))
            case ast.Call(ast.Name(name), arguments, []) if name in FUNCTIONS:
                return float(getattr(math, name)(*(self._value(x, depth) for x in arguments)))
        raise ValueError


def _bounded(text: str) -> str:
    if len(text) > limits.EXPRESSION:
        raise InputError(f"a value is longer than the limit of {limits.EXPRESSION} characters.")
    return text
