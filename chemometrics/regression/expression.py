"""A model typed as text, read as arithmetic with Excel's precedence. It is never run as code."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

from chemometrics.core.arrays import Floats, counted
from chemometrics.core.errors import ChemometricsError

MAX_LENGTH, MAX_DEPTH = 1000, 40

_TOKEN = re.compile(r"(?:\d+\.?\d*|\.\d+)(?:E[-+]?\d+)?|[A-Z_]\w*|\*\*|\S", re.ASCII | re.IGNORECASE)
_START = re.compile(r"\s*(?:y?\s*=)?", re.IGNORECASE)
_LEVELS = (("+", "-"), ("*", "/"), ("^",))  # all from left to right; a sign binds tighter than any


def _erf(a: Floats) -> Floats:
    from scipy.special import erf

    return erf(a)


# Under (name, number of arguments): the value and then its derivative by each argument.
_OPERATIONS: dict[tuple[str, int], Callable[..., tuple[Any, ...]]] = {
    ("+", 2): lambda a, b: (a + b, 1, 1),
    ("-", 2): lambda a, b: (a - b, 1, -1),
    ("*", 2): lambda a, b: (a * b, b, a),
    ("/", 2): lambda a, b: (a / b, 1 / b, -a / b / b),
    ("^", 2): lambda a, b: (a**b, b * a ** (b - 1), np.where(a == 0, 0, a**b * np.log(a))),
    ("-", 1): lambda a: (-a, -1),
    ("%", 1): lambda a: (a / 100, 0.01),
    ("PI", 0): lambda: (np.float64(math.pi),),
    ("ABS", 1): lambda a: (np.abs(a), np.sign(a)),
    ("SQRT", 1): lambda a: (np.sqrt(a), 0.5 / np.sqrt(a)),
    ("EXP", 1): lambda a: (np.exp(a),) * 2,
    ("LN", 1): lambda a: (np.log(a), 1 / a),
    ("LOG", 1): lambda a: (np.log10(a), 1 / (a * math.log(10))),
    ("LOG", 2): lambda a, b: (np.log(a) / np.log(b), 1 / (a * np.log(b)), -np.log(a) / (b * np.log(b) ** 2)),
    ("SIN", 1): lambda a: (np.sin(a), np.cos(a)),
    ("COS", 1): lambda a: (np.cos(a), -np.sin(a)),
    ("TAN", 1): lambda a: (np.tan(a), np.cos(a) ** -2),
    ("ASIN", 1): lambda a: (np.arcsin(a), (1 - a * a) ** -0.5),
    ("ACOS", 1): lambda a: (np.arccos(a), -((1 - a * a) ** -0.5)),
    ("ATAN", 1): lambda a: (np.arctan(a), 1 / (1 + a * a)),
    ("SINH", 1): lambda a: (np.sinh(a), np.cosh(a)),
    ("COSH", 1): lambda a: (np.cosh(a), np.sinh(a)),
    ("TANH", 1): lambda a: (np.tanh(a), np.cosh(a) ** -2),
    ("ERF", 1): lambda a: (_erf(a), 2 / math.sqrt(math.pi) * np.exp(-a * a)),
    ("MIN", 2): lambda a, b: (np.minimum(a, b), a <= b, a > b),
    ("MAX", 2): lambda a, b: (np.maximum(a, b), a >= b, a < b),
}
_OPERATIONS |= {("POWER", 2): _OPERATIONS["^", 2], ("LOG10", 1): _OPERATIONS["LOG", 1]}
FUNCTIONS = sorted({name for name, _ in _OPERATIONS if name.isalnum()})


@dataclass(frozen=True)
class Expression:
    """Postfix steps: ("number", value), ("x", column), ("b", parameter), or a key of the operations."""

    steps: tuple[tuple[str, Any], ...]

    def evaluate(self, X: Floats, b: Floats) -> tuple[Floats, Floats]:
        """The values, and their exact derivatives (rows x parameters). NaN where there is none."""
        stack: list[tuple[Any, dict[int, Any]]] = []
        with np.errstate(all="ignore"):
            for kind, detail in self.steps:
                if kind == "b":
                    stack.append((b[detail], {detail: 1.0}))
                elif kind in ("number", "x"):
                    stack.append((X[:, detail] if kind == "x" else np.float64(detail), {}))
                else:
                    operands = [stack.pop() for _ in range(detail)][::-1]
                    stack.append(_apply(_OPERATIONS[kind, detail], operands))
        ((value, slopes),) = stack
        jacobian = np.zeros((len(X), len(b)))
        for parameter, slope in slopes.items():
            jacobian[:, parameter] = slope
        return value + np.zeros(len(X)), jacobian


def _apply(operation: Callable[..., Any], operands: list[Any]) -> tuple[Any, dict[int, Any]]:
    value, *outer_slopes = operation(*(value for value, _ in operands))
    slopes: dict[int, Any] = {}
    for outer, (_, inner_slopes) in zip(outer_slopes, operands, strict=True):
        for parameter, inner in inner_slopes.items():
            # (x/b1)^b2 does not move with b1 at x = 0, though its outer slope may be infinite there.
            slopes[parameter] = slopes.get(parameter, 0) + np.where(inner == 0, 0, outer * inner)
    return value, slopes


def parse(text: str, variables: int, parameters: int) -> Expression:
    """A model of x (or x1, x2, ...) that uses each of b1, b2, ..."""
    if len(text) > MAX_LENGTH:
        raise ChemometricsError(f"Model has {len(text):,} characters; the limit is {MAX_LENGTH:,}.")
    steps = _Parser(text, variables, parameters).whole()
    for parameter in range(parameters):
        if ("b", parameter) not in steps:
            raise ChemometricsError(f"Start has {parameters} values, but Model has no b{parameter + 1}.")
    return Expression(tuple(steps))


class _Parser:
    def __init__(self, text: str, variables: int, parameters: int) -> None:
        start = _START.match(text)
        found = _TOKEN.finditer(text, start.end() if start else 0)
        self._tokens = [(token[0].upper(), token.start() + 1) for token in found][::-1]
        self._counts = {"X": variables, "B": parameters}
        self._steps: list[tuple[str, Any]] = []

    def whole(self) -> list[tuple[str, Any]]:
        self._operation(0, 0)
        if self._tokens:
            self._refuse("an operator such as * is expected; decimals take a point, and powers ^")
        return self._steps

    def _take(self, *wanted: str) -> str:
        return self._tokens.pop()[0] if self._tokens and self._tokens[-1][0] in wanted else ""

    def _refuse(self, problem: str) -> NoReturn:
        where = (
            f'at "{self._tokens[-1][0][:20]}", character {self._tokens[-1][1]}'
            if self._tokens
            else "at its end"
        )
        raise ChemometricsError(f"Model cannot be read {where}: {problem}.")

    def _operation(self, level: int, depth: int) -> None:
        if level == len(_LEVELS):
            return self._signed(depth)
        self._operation(level + 1, depth)
        while operator := self._take(*_LEVELS[level]):
            self._operation(level + 1, depth)
            self._steps.append((operator, 2))
        return None

    def _signed(self, depth: int) -> None:
        negations = list(iter(lambda: self._take("+", "-"), "")).count("-")
        if depth > MAX_DEPTH:
            self._refuse(f"brackets are nested more than {MAX_DEPTH} deep")
        if self._take("("):
            self._operation(0, depth + 1)
            self._close()
        elif name := self._take(*FUNCTIONS):
            self._call(name, depth + 1)
        else:
            self._steps.append(self._value(self._tokens[-1][0] if self._tokens else ""))
            self._tokens.pop()
        if negations % 2:
            self._steps.append(("-", 1))
        while self._take("%"):
            self._steps.append(("%", 1))

    def _close(self) -> None:
        if not self._take(")"):
            self._refuse("an operator or a closing bracket is expected")

    def _call(self, name: str, depth: int) -> None:
        if not self._take("("):
            self._refuse(f"{name} needs an opening bracket")
        count = 0
        while name != "PI" and (not count or self._take(",", ";")):
            self._operation(0, depth)
            count += 1
        if (name, count) not in _OPERATIONS:
            self._refuse(f"{name} does not take {counted(count, 'argument')}; decimals take a point")
        self._close()
        self._steps.append((name, count))

    def _value(self, token: str) -> tuple[str, Any]:
        if re.match(r"\.?[0-9]", token):
            if math.isinf(float(token)):
                self._refuse("the number is too large")
            return "number", float(token)
        symbol = re.fullmatch(r"([XB])([1-9][0-9]{0,4})", "X1" if token == "X" else token)
        if symbol is None:
            self._refuse(f"a number, x, a parameter such as b1 or one of {', '.join(FUNCTIONS)} is expected")
        count = self._counts[symbol[1]]
        if token == "X" and count > 1:
            self._refuse(f"X has {count} columns, so write x1 to x{count}")
        if int(symbol[2]) > count:
            self._refuse(
                f"X has only {counted(count, 'column')}"
                if symbol[1] == "X"
                else f"Start has only {counted(count, 'value')}"
            )
        return symbol[1].lower(), int(symbol[2]) - 1
