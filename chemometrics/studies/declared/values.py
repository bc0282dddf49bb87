"""The values that a setting may take, in a yellow cell and after a flag."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

Cell: TypeAlias = float | str
Value = TypeVar("Value", covariant=True)


class Unacceptable(ValueError):
    """Its message says what is wanted, to follow "must be". `hint` is any likely meaning."""

    def __init__(self, wanted: str, hint: str = "") -> None:
        super().__init__(wanted)
        self.hint = hint


class Values(Generic[Value]):
    """A range of values."""

    @property
    def words(self) -> tuple[str, ...]:
        """All that a flag may say, if that is a short list."""
        return ()

    def read(self, cell: Cell) -> Value:
        """What a cell means. Raises `Unacceptable`."""
        raise NotImplementedError

    def cell_of(self, text: str) -> Cell:
        """What a flag's text puts into the cell. Raises `Unacceptable`."""
        return text

    def in_words(self, cell: Cell) -> Cell:
        """The value as a model's Card gives it."""
        return cell


class Text(Values[str]):
    """Anything; the study says what it cannot use."""

    def read(self, cell: Cell) -> str:
        return cell.strip() if isinstance(cell, str) else f"{cell:.15g}"


class Choice(Values[str]):
    """One of a few words, in any letter case."""

    def __init__(self, *words: str) -> None:
        self._words = words

    @property
    def words(self) -> tuple[str, ...]:
        return self._words

    def read(self, cell: Cell) -> str:
        word = Text().read(cell).casefold()
        if word not in self.words:
            raise Unacceptable(f"one of {', '.join(self.words)}")
        return word

    def cell_of(self, text: str) -> Cell:
        return self.read(text)


@dataclass(frozen=True)
class Number(Values[float]):
    """Between the ends, which are refused."""

    above: float = -math.inf
    below: float = math.inf

    def read(self, cell: Cell) -> float:
        if isinstance(cell, str) or not self.above < cell < self.below:
            raise Unacceptable(self._wanted())
        return cell

    def cell_of(self, text: str) -> Cell:
        try:
            number = float(text)
        except ValueError:
            raise Unacceptable(self._wanted(), "Write decimals with a point.") from None
        self.read(number)
        return number

    def _wanted(self) -> str:
        ends = []
        if math.isfinite(self.above):
            ends.append(f"above {self.above:g}")
        if math.isfinite(self.below):
            ends.append(f"below {self.below:g}")
        return f"a number {' and '.join(ends)}".strip()


class Significance(Number):
    """Alpha. A confidence level in its place would shrink every interval and limit."""

    _WANTED = "a number above 0 and at most 0.5"

    def read(self, cell: Cell) -> float:
        if not isinstance(cell, str) and 0 < cell <= 0.5:
            return cell
        meant = _as_share(cell)
        if meant is None or not 0 < meant < 1:
            raise Unacceptable(self._WANTED)
        alpha = min(meant, 1 - meant)
        raise Unacceptable(self._WANTED, f"For {100 * (1 - alpha):.10g}% limits, give {alpha:.10g}.")

    def cell_of(self, text: str) -> Cell:
        return self.read(text) if text.endswith("%") else super().cell_of(text)

    def _wanted(self) -> str:
        return self._WANTED


class Rate(Values[float]):
    """The share of samples that must be judged rightly, as 0.95, 95 or 95%."""

    def read(self, cell: Cell) -> float:
        share = _as_share(cell)
        if share is not None and 0.5 < share < 1:
            return share
        hint = ""
        if share is not None and 0 < share < 0.5:
            hint = f"To allow {100 * share:.10g}% wrong, give {100 * (1 - share):.10g}."
        elif share == 1:
            hint = "No number of samples can prove 100%."
        raise Unacceptable("a percentage above 50 and below 100", hint)

    def cell_of(self, text: str) -> Cell:
        return round(100 * self.read(text), 10)

    def in_words(self, cell: Cell) -> Cell:
        return f"{100 * self.read(cell):.10g}%"


def _as_share(cell: Cell) -> float | None:
    """A number above 1 is a percentage."""
    if not isinstance(cell, str):
        return cell / 100 if cell > 1 else cell
    try:
        number = float(cell.strip().removesuffix("%"))
    except ValueError:
        return None
    return number / 100 if "%" in cell else _as_share(number)


@dataclass(frozen=True)
class Whole(Values[int]):
    """From `least` to `most`. A formula's rounding is forgiven."""

    least: int
    most: int

    def read(self, cell: Cell) -> int:
        is_whole = not isinstance(cell, str) and math.isclose(cell, round(cell), rel_tol=1e-12)
        if not (is_whole and self.least <= round(float(cell)) <= self.most):
            raise Unacceptable(f"a whole number from {self.least} to {self.most:,}")
        return round(float(cell))

    def cell_of(self, text: str) -> Cell:
        return self.read(int(text) if text.isdecimal() and len(text) < 10 else text)


@dataclass(frozen=True)
class Coded(Whole):
    """A number, for which the flag, the Card and the cell too have words."""

    codes: Mapping[str, int]
    meanings: Mapping[int, str]

    @property
    def words(self) -> tuple[str, ...]:
        return tuple(self.codes)

    def read(self, cell: Cell) -> int:
        by_word = {word.casefold(): code for code, word in self.meanings.items()} | dict(self.codes)
        try:
            return by_word[cell.strip().casefold()] if isinstance(cell, str) else super().read(cell)
        except (KeyError, Unacceptable):
            raise Unacceptable(
                f"{', '.join(self.codes)} or a whole number from {self.least} to {self.most}"
            ) from None

    def cell_of(self, text: str) -> Cell:
        return self.codes[Choice(*self.codes).read(text)]

    def in_words(self, cell: Cell) -> Cell:
        return self.meanings[self.read(cell)]


class WordOrNumber(Values[Cell]):
    """One of a few words, or else any number."""

    def __init__(self, words: tuple[str, ...], number: str) -> None:
        self._choice = Choice(*words)
        self._wanted = f"{', '.join(words)} or {number}"

    def read(self, cell: Cell) -> Cell:
        if not isinstance(cell, str):
            return cell
        try:
            return self._choice.read(cell)
        except Unacceptable:
            raise Unacceptable(self._wanted) from None
