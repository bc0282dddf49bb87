"""From a formula as a file stores it to one that the engine gets right, with the cells it depends on."""

import re
from dataclasses import dataclass, field

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from chemometrics.core.arrays import MAX_CELLS
from chemometrics.hosts.workbook import builtin, engine, operators, quirks, tables
from chemometrics.hosts.workbook.reader import Contents, Formula
from chemometrics.hosts.workbook.values import CannotCalculate
from chemometrics.sheet import catalogue
from chemometrics.xlsx.addresses import Area, Position, parse_area, split_sheet

_MOST_ASKED_OF = 10_000
_PREFIXES = re.compile(r"^(?:.*!)?(?:_XLUDF\.|_XLFN\.|_XLWS\.|_XLL\.|ORG\.CHEMOMETRICS\.FUNCTIONS\.)*")
_TAKES_ARRAYS = re.compile(r"\{|(SUMPRODUCT|MMULT|INDEX|\bLOOKUP|AGGREGATE|FREQUENCY)\(", re.IGNORECASE)
_NEED_THE_WHOLE = ("OFFSET", "COUNTBLANK", "ROWS", "COLUMNS")
_FEWEST_KEPT_CELLS = 1000
_MOST_TOKENS = 100_000  # names that use other names twice over could grow without end


@dataclass
class Translation:
    text: str = ""
    engine_ranges: list[tuple[str, Area]] = field(default_factory=list)
    kept_ranges: list[tuple[str, Area]] = field(default_factory=list)  # large ones that go straight to us
    computes_references: bool = False  # by OFFSET and the like, so that `precedents` is not all
    is_one_call_of_ours: bool = False
    functions: set[str] = field(default_factory=set)  # other than ours

    @property
    def precedents(self) -> list[tuple[str, Area]]:
        return self.engine_ranges + self.kept_ranges


def translate(formula: Formula, contents: Contents, extent: Position) -> Translation:
    """No sheet has a cell in use as far down or as far right as `extent`."""
    if formula.kind == "data table":
        raise CannotCalculate("What-if data tables are not supported.")
    translator = _Translator(formula, contents, extent)
    translator.result.text = translator.rewrite(formula.text, ())
    if translator.result.is_one_call_of_ours:
        translator.result.text = translator.result.text.replace(engine.OURS, engine.WHOLE, 1)
    return translator.result


def _tokens(text: str) -> list[Token]:
    try:
        tokens = Tokenizer("=" + text.strip()).items
    except (TokenizerError, IndexError) as error:
        raise CannotCalculate("The formula cannot be read.") from error
    kinds = [token.subtype for token in tokens]
    if kinds.count(Token.OPEN) != kinds.count(Token.CLOSE):
        raise CannotCalculate("The formula's brackets do not match.")
    kept: list[Token] = []
    for index, token in enumerate(tokens):
        follows_value = kept and (kept[-1].type == Token.OPERAND or kept[-1].subtype == Token.CLOSE)
        is_value = token.type == Token.OPERAND or token.subtype == Token.OPEN
        intersects = follows_value and is_value and tokens[index - 1].type == Token.WSPACE
        if intersects or (token.type == Token.OP_IN and token.value == ","):
            raise CannotCalculate("Unions and intersections of ranges are not supported.")
        if token.type != Token.WSPACE:
            kept.append(token)
    if not kept:
        raise CannotCalculate("The formula cannot be read.")
    return kept


def _starts_argument(token: Token) -> bool:
    return token.type == Token.SEP or token.subtype == Token.OPEN


def _ends_argument(token: Token) -> bool:
    return token.type == Token.SEP or token.subtype == Token.CLOSE


class _Translator:
    def __init__(self, formula: Formula, contents: Contents, extent: Position) -> None:
        self.formula, self.contents, self.extent, self.result = formula, contents, extent, Translation()
        self.tokens_left = _MOST_TOKENS
        self.may_use_arrays = formula.kind != "plain" or bool(_TAKES_ARRAYS.search(formula.text))

    def rewrite(self, text: str, within_names: tuple[str, ...]) -> str:
        tokens, pieces = _tokens(text), operators.Expression()
        self.tokens_left -= len(tokens)
        if self.tokens_left < 0:
            raise CannotCalculate("Its defined names expand to too long a formula.")
        calls: list[str] = []  # for each open bracket, its function's name, if it has one
        in_python: list[bool] = []  # and whether Python gets the arguments
        outermost: list[bool] = []
        index = 0
        while index < len(tokens):
            token, piece = tokens[index], tokens[index].value
            before = tokens[index - 1]
            if _ends_argument(token) and any(in_python[-1:]) and _starts_argument(before):
                pieces.add(f"{engine.SKIPPED}()")
            name, ours = "", False
            if token.type == Token.FUNC and token.subtype == Token.OPEN:
                name, head = self._function_name(piece[:-1], within_names)
                ours = catalogue.find(name) is not None
                self.result.functions |= set() if ours or name == "ANCHORARRAY" else {name}
                if name in ("ROW", "COLUMN", "ANCHORARRAY", "ISFORMULA") or (
                    name in ("ROWS", "COLUMNS") and self._area_in(tokens[index + 1 : index + 3])
                ):
                    length = (
                        2 if tokens[index + 1 : index + 2] and tokens[index + 1].subtype == Token.CLOSE else 3
                    )
                    pieces.add(head + self._of_reference(name, tokens[index + 1 : index + length]))
                    if not calls:
                        outermost.append(False)
                    index += length
                    continue
                piece = head + self._opening(name, ours, within_names)
            elif token.type == Token.OPERAND and token.subtype == Token.RANGE:
                piece = self._reference(piece, within_names)
                is_argument = _starts_argument(before) and any(
                    map(_ends_argument, tokens[index + 1 : index + 2])
                )
                if len(tokens) > 1 or not within_names:  # else it is for the name's user to say
                    piece = self._as_taken(piece, calls[-1] if calls and is_argument else "")
            if not calls:
                outermost.append(ours)
            if token.subtype == Token.OPEN:
                calls.append(name)
                in_python.append(ours or f"{engine.EACH}(" in piece)
            elif token.subtype == Token.CLOSE:
                del calls[-1], in_python[-1]
            pieces.add(piece, token)
            index += 1
        if not within_names:
            self.result.is_one_call_of_ours = outermost == [True]
        return pieces.text(is_whole_formula=not within_names)

    def _function_name(self, written: str, within_names: tuple[str, ...]) -> tuple[str, str]:
        """The bare name, and the "A1:" of A1:INDEX(...)."""
        start, colon, name = written.rpartition(":")
        if not colon or "!" in name:  # the colon of an add-in's path
            return _PREFIXES.sub("", written.upper()), ""
        self.result.computes_references = True
        return _PREFIXES.sub("", name.upper()), f"{start and self._reference(start, within_names)}:"

    def _opening(self, name: str, ours: bool, within_names: tuple[str, ...]) -> str:
        if ours:
            self.may_use_arrays = True
            return f'{engine.OURS}("{name}",'
        if not (name in builtin.FUNCTIONS or engine.knows(name)):
            raise CannotCalculate(f"The function {name} is not known here.")
        self.result.computes_references |= name in ("OFFSET", "INDIRECT")
        return (
            f'{engine.EACH}("{name}",'
            if name in builtin.FUNCTIONS or quirks.needs_care(name, self.may_use_arrays or bool(within_names))
            else f"{name}("
        )

    def _area_in(self, rest: list[Token]) -> tuple[str, Area] | None:
        """The cells, if `rest` is one plain reference and a closing bracket."""
        if len(rest) != 2 or rest[0].subtype != Token.RANGE or rest[1].subtype != Token.CLOSE:
            return None
        written = self._definition(rest[0].value) or rest[0].value
        if found := self._in_table(written):
            return found
        name, address = split_sheet(written)
        sheet, area = self.contents.sheet_named(name or self.formula.sheet), parse_area(address)
        return (sheet, area) if sheet and area else None

    def _of_reference(self, name: str, rest: list[Token]) -> str:
        """A whole call of ROW(S), COLUMN(S), ISFORMULA or ANCHORARRAY (A1#), which need only an address."""
        found = (self.formula.sheet, self.formula.area) if len(rest) == 1 else self._area_in(rest)
        if found is None:
            raise CannotCalculate(f"{name} is supported only with a plain reference.")
        sheet, area = found
        if name in ("ROWS", "COLUMNS"):
            return str(area.shape[name == "COLUMNS"])
        if name == "ISFORMULA":
            return self._has_formulas(sheet, area)
        if name == "ANCHORARRAY":
            formulas = self.contents.sheets[sheet].formulas
            spill = next((each.area for each in formulas if each.area[:2] == area[:2]), None)
            return self._depend_on(sheet, spill, spill.address) if spill else "#REF!"
        rows, columns, first = (
            (area.shape[0], 1, area.top) if name == "ROW" else (1, area.shape[1], area.left)
        )
        return str(first + 1) if rows == columns else f"SEQUENCE({rows},{columns},{first + 1})"

    def _has_formulas(self, sheet: str, area: Area) -> str:
        """As an array constant."""
        if area.size > _MOST_ASKED_OF:
            raise CannotCalculate(f"ISFORMULA is supported for up to {_MOST_ASKED_OF:,} cells.")
        areas = [each.area for each in self.contents.sheets[sheet].formulas if each.area.overlaps(area)]
        with_formula = {position: "TRUE" for each in areas for position in each.positions()}
        text = ";".join(",".join(row) for row in area.rows_from(with_formula, "FALSE"))
        return text if area.size == 1 else f"{{{text}}}"

    def _reference(self, written: str, within_names: tuple[str, ...]) -> str:
        if written.upper() in ("TRUE", "FALSE") or written.lower().startswith("_xlpm."):
            return written
        if written.startswith(":"):
            self.result.computes_references = True
            return ":" + self._reference(written[1:], within_names)
        if (definition := self._definition(written)) is not None:
            if written.upper() in within_names or len(within_names) > 50:
                raise CannotCalculate(f"The name {written} refers to itself.")
            text = self.rewrite(definition, (*within_names, written.upper()))
            return text if len(_tokens(definition)) == 1 else f"({text})"
        if found := self._in_table(written):
            return self._depend_on(*found, found[1].address)
        sheet, address = self._located(written)
        area = parse_area(address)
        if area is None:
            raise CannotCalculate(f"{written} is neither a defined name nor a supported reference.")
        # A name's relative references move with the cell that uses it.
        if within_names and re.search(r"(?<![$A-Z])[A-Z]|(?<![$\d])\d", address.upper()):
            raise CannotCalculate(
                f"The name {within_names[-1]} has a relative reference, which is not supported."
            )
        return self._depend_on(sheet, area, address.upper())

    def _as_taken(self, reference: str, function: str) -> str:
        """A range that is a whole argument of that `function`, or of none.

        Python gets a stand-in for a large one. Whole columns are cut to one length: the engine would end
        each at its own last value.
        """
        name, address = split_sheet(reference)
        area = parse_area(address)
        if not area or self.result.engine_ranges[-1:] != [(name, area)] or function in _NEED_THE_WHOLE:
            return reference
        used = area.within(self.extent)
        is_ours = catalogue.find(function) is not None
        if (
            (is_ours or function in builtin.FUNCTIONS)
            and area.size >= _FEWEST_KEPT_CELLS
            and used.size <= MAX_CELLS
        ):
            self.result.kept_ranges.append(self.result.engine_ranges.pop())
            return engine.stand_in(list(self.contents.sheets).index(name), area)
        return reference if used == area else reference.removesuffix(address) + used.address

    def _definition(self, written: str) -> str | None:
        sheet, name = split_sheet(written)
        scope = self.contents.sheet_named(sheet or self.formula.sheet)
        names = self.contents.names
        return None if scope is None else names.get((scope, name.upper()), names.get(("", name.upper())))

    def _in_table(self, written: str) -> tuple[str, Area] | None:
        return tables.cells_named(written, self.contents.tables, self.formula.sheet, self.formula.area[:2])

    def _located(self, written: str) -> tuple[str, str]:
        name, address = split_sheet(written)
        sheet = self.contents.sheet_named(name or self.formula.sheet)
        if sheet is None:
            raise CannotCalculate(f"{written} is not on one sheet of this workbook.")
        return sheet, address

    def _depend_on(self, sheet: str, area: Area, address: str) -> str:
        self.result.engine_ranges.append((sheet, area))
        return "'{}'!{}".format(sheet.replace("'", "''"), address)
