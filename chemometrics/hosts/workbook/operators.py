"""Turning the operators that the engine applies to all of a number's digits into calls of `builtin`."""

from openpyxl.formula.tokenizer import Token

from chemometrics.hosts.syntax.signs import COMPARISONS
from chemometrics.hosts.workbook.engine import EACH
from chemometrics.hosts.workbook.values import CannotCalculate

_LOOSEST_FIRST = (tuple(COMPARISONS), ("&",))
_SUMS = ("+", "-")


class _Infix(str):
    pass


class Expression:
    """Takes the pieces of a formula in their order."""

    def __init__(self) -> None:
        self._closed: list[str] = [""]  # for each open bracket, the text up to its present argument
        self._open: list[list[str]] = [[]]  # and the pieces of that argument

    def add(self, piece: str, token: Token | None = None) -> None:
        if token is not None and token.subtype == Token.OPEN:
            self._closed.append(piece)
            self._open.append([])
        elif token is not None and token.subtype == Token.CLOSE:
            whole = self._closed.pop() + _with_calls(self._open.pop(), _LOOSEST_FIRST) + piece
            self._open[-1].append(whole)
        elif token is not None and token.type == Token.SEP:
            self._closed[-1] += _with_calls(self._open[-1], _LOOSEST_FIRST) + piece
            self._open[-1] = []
        else:
            self._open[-1].append(_Infix(piece) if token is not None and token.type == Token.OP_IN else piece)

    def text(self, is_whole_formula: bool) -> str:
        """Excel clears the rounding error of a sum near zero only if that is the formula's last step."""
        if self._closed != [""]:
            raise CannotCalculate("The formula cannot be read.")
        (pieces,) = self._open
        places = _places(pieces, _SUMS) if is_whole_formula else []
        if not places or any(_places(pieces, signs) for signs in _LOOSEST_FIRST):
            return _with_calls(pieces, _LOOSEST_FIRST)
        # The engine's own arithmetic turns texts and blanks into numbers.
        left, right = "".join(pieces[: places[-1]]), "".join(pieces[places[-1] + 1 :])
        return f'{EACH}("+",({left})*1,({right})*{pieces[places[-1]]}1)'


def _places(pieces: list[str], signs: tuple[str, ...]) -> list[int]:
    return [place for place, piece in enumerate(pieces) if isinstance(piece, _Infix) and piece in signs]


def _with_calls(pieces: list[str], levels: tuple[tuple[str, ...], ...]) -> str:
    if not levels:
        return "".join(pieces)
    places = _places(pieces, levels[0])
    ends = zip([-1, *places], [*places, len(pieces)], strict=True)
    text, *others = operands = [_with_calls(pieces[start + 1 : end], levels[1:]) for start, end in ends]
    if places and not all(operands):
        raise CannotCalculate("The formula cannot be read.")
    if levels[0] == ("&",) and places:  # one call, since the engine limits how deep they nest
        return f'{EACH}("CONCATENATE",{",".join(operands)})'
    for place, operand in zip(places, others, strict=True):
        text = f'{EACH}("{pieces[place]}",{text},{operand})'
    return text
