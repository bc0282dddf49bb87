"""A model's arithmetic in the spreadsheet's own functions, none newer than Excel 2007.

The Work sheet has a band of rows for each stage, and in each band a row a sample, so that one bad spectrum
spoils no other. The first band has the results, side by side.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from chemometrics.core.errors import ChemometricsError
from chemometrics.handover.numbers import SPACE_PARTS, Numbers, space_name, step_part_label
from chemometrics.projection.space import DIFFERS, Space
from chemometrics.reports.layout.block import Block
from chemometrics.spectra.recipe import Recipe, step_named
from chemometrics.spectra.standardising import Banded
from chemometrics.spectra.steps import Formulas, NeighbourSum
from chemometrics.studies.models.predictor import Predictor
from chemometrics.studies.models.wording import NO_RESULT

WORK = "Work"
EMPTY = "empty"
CHECK_SAMPLE = 0  # the check spectrum comes before the user's
CHECK_SPECTRUM = "check spectrum"
TRANSFER_OFFSETS = "transfer offsets"
_TRANSFERRED_AT_ONCE = 50
_MOST_TERMS = 100  # a formula holds 8,192 letters

Formula: TypeAlias = Callable[[int], str]  # of a sample


@dataclass(frozen=True)
class Stage:
    """A formula in each row of the block."""

    title: str
    block: Block
    formula: Formula
    is_state: bool = False  # its result is EMPTY until a spectrum is pasted in


@dataclass(frozen=True)
class Projected:
    """The cells of what `Predicted` has for every model."""

    terms: Block
    t2: list[Block]  # of each space
    q: list[Block]


def step_formulas(recipe: Recipe, columns: int) -> list[Formulas]:
    """Those of each step. Refuses a step that has none."""
    all_formulas = []
    for name, lesson in zip(recipe.steps, recipe.lessons, strict=True):
        formulas = step_named(name).formulas
        if formulas is None:
            raise ChemometricsError(
                f'Plain formulas cannot do the step "{name}". Use chemometrics predict with the report '
                "itself, or export a model for predict alone with --rows 0."
            )
        all_formulas.append(formulas(lesson, recipe.context(name), columns))
    return all_formulas


class Work:
    """The sheet being laid out. It adds to `numbers` those that only the formulas need."""

    def __init__(
        self,
        predictor: Predictor,
        recipes: Sequence[Recipe],
        numbers: Numbers,
        samples: int,
        beside_input: Block,
    ) -> None:
        """`recipes` are all that will be applied."""
        self.predictor = predictor
        self.numbers = numbers
        self.samples = samples
        self.stages: list[Stage] = []
        self._next_column = 0
        self._next_band = 1
        self._margin = max(recipe.window if recipe.steps else 0 for recipe in recipes)
        self._input_state = self._state("Input", partial(self._input_problem, beside_input))

    def prepared(self) -> Block:
        """Lay out the variables in use, and the predictor's own preprocessing."""
        X = self._variables_in_use()
        if self.predictor.transfer:
            X = self._transferred(self.predictor.transfer.banded, X)
        return self.after(self.predictor.recipe, X)

    def after(self, recipe: Recipe, X: Block, owner: str = "") -> Block:
        """Lay out the steps. `owner` starts the labels of their numbers."""
        for number, formulas in enumerate(step_formulas(recipe, X.columns), 1):
            name = recipe.steps[number - 1]
            label = f"{owner} step {number}".strip()
            for formula in formulas:
                if isinstance(formula, NeighbourSum):
                    X = self._neighbour_sum(name, label, formula, X)
                else:
                    parts = enumerate(step_named(name).parts, 1)
                    fields = {
                        part.name: self.numbers.cells(step_part_label(number, at)) for at, part in parts
                    }
                    for key, values in formula.constants.items():
                        fields[key] = self.numbers.put(f"{label} {key}", values)
                    X = self.band(name, X.columns, filled(formula.template, x=X, **fields))
        return X

    def project(self, spaces: Sequence[Space]) -> Projected:
        """Lay out the preprocessing, the scores and the distances."""
        X = self.prepared()
        ones = self.result("1", 1, lambda _: "1")
        names = [space_name(number) for number in range(1, len(spaces) + 1)]
        all_scores = [self.scores(name, space, X) for name, space in zip(names, spaces, strict=True)]
        terms = replace(ones, columns=self._next_column - ones.left)
        sizes = self.numbers.cells("samples")
        t2, q = zip(
            *(
                self.distances(names[place], spaces[place], X, scores, sizes.column(place))
                for place, scores in enumerate(all_scores)
            ),
            strict=True,
        )
        return Projected(terms, list(t2), list(q))

    def scores(self, name: str, space: Space, X: Block) -> Block:
        """In the space whose numbers have this name."""
        formula = filled(f"MMULT({_scaled(space)},TRANSPOSE({{projection}}))", x=X, **self._space_cells(name))
        return self.result(f"Scores in {name}", space.components, formula)

    def distances(self, name: str, space: Space, X: Block, scores: Block, size: Block) -> tuple[Block, Block]:
        """T2 and Q in it."""
        t2 = filled("({size}-1)*SUMSQ({scores})", size=size, scores=scores)
        q = filled(
            f"SUMSQ({_scaled(space)}-MMULT({{scores}},{{loadings}}))",
            x=X,
            scores=scores,
            **self._space_cells(name),
        )
        return self.result(f"T2 in {name}", 1, t2), self.result(f"Q in {name}", 1, q)

    def _space_cells(self, name: str) -> dict[str, Block]:
        return {part: self.numbers.cells(f"{name} {part}") for part in SPACE_PARTS}

    def band(self, title: str, width: int, formula: Formula) -> Block:
        """A further band, for a stage as wide as a spectrum."""
        return self._stage(title, self._band(width), formula)

    def result(self, title: str, width: int, formula: Formula) -> Block:
        """Further columns of results, which stay empty for a row that is not complete."""
        return self._stage(title, self._result_columns(width), formula)

    def add_state(self) -> Block:
        """A column that is empty for a row whose results so far are all numbers, and else says why not."""
        results = replace(self._input_state, left=1, columns=self._next_column - 1)
        failure = f"{NO_RESULT}: the spectrum is flat, or has a value of 0 or less under a logarithm"
        template = f'IF({{state}}="",IF(ISNUMBER(SUM({{results}})),"","{failure}"),{{state}})'
        return self._state("State", filled(template, state=self._input_state, results=results))

    def _result_columns(self, width: int) -> Block:
        block = Block(WORK, 1, self._next_column, self.samples + 1, width)
        self._next_column += width
        return block

    def _band(self, width: int) -> Block:
        """With empty columns on its left, as on its right, for a window to reach into."""
        top = self._next_band * (self.samples + 3) + 1
        self._next_band += 1
        return Block(WORK, top, self._margin, self.samples + 1, width)

    def _state(self, title: str, formula: Formula) -> Block:
        block = self._result_columns(1)
        self.stages.append(Stage(title, block, formula, is_state=True))
        return block

    def _stage(self, title: str, block: Block, formula: Formula) -> Block:
        def if_complete(sample: int) -> str:
            return f'IF({_address(self._input_state, sample)}="",{formula(sample)},"")'

        self.stages.append(Stage(title, block, if_complete))
        return block

    def _input(self, sample: int) -> str:
        """By its place in Xnew, which holds when cells are cut and pasted."""
        if sample == CHECK_SAMPLE:
            return str(self.numbers.cells(CHECK_SPECTRUM))
        return f"INDEX(Xnew,{sample},0)"

    def _input_problem(self, beside_input: Block, sample: int) -> str:
        row = self._input(sample)
        used = self.numbers.cells("used")
        needed = len(self.predictor.used)
        present = f"SUMPRODUCT(ISNUMBER({row})*{used})"
        is_longer = "FALSE" if sample == CHECK_SAMPLE else f"COUNT(INDEX({beside_input},{sample},1))>0"
        cases = [
            (f"ROWS(Xnew)<{sample}", f'"{EMPTY}"'),
            (f"COUNTA({row})=0", f'"{EMPTY}"'),
            (f"SUMPRODUCT(ISTEXT({row})*{used})>0", f'"{NO_RESULT}: the row holds text"'),
            (f"{present}<{needed}", f'"{NO_RESULT}: "&{present}&" of the {needed} values are there"'),
            (is_longer, f'"{NO_RESULT}: the row is longer than the header"'),
        ]
        formula = '""'
        for condition, text in reversed(cases):
            formula = f"IF({condition},{text},{formula})"
        return f'IFERROR({formula},"{NO_RESULT}: the row is damaged")'

    def _variables_in_use(self) -> Block:
        used = self.predictor.used
        raw = self.band("Raw", len(self.predictor.variables), self._input)
        if len(used) == raw.columns:
            return raw
        in_use = self._band(len(used))
        range_starts = (np.flatnonzero(np.diff(used) > 1) + 1).tolist()
        for start, end in pairwise([0, *range_starts, len(used)]):
            source = raw.part(columns=slice(int(used[start]), int(used[end - 1]) + 1))
            self._stage("Range", in_use.part(columns=slice(start, end)), filled("{x}", x=source))
        return in_use

    def _transferred(self, banded: Banded, X: Block) -> Block:
        """A small product for each stretch of results, since one large one would be nearly all zeros."""
        count, width = banded.weights.shape
        result = self._band(count)
        offsets = self.numbers.cells(TRANSFER_OFFSETS)
        for first in range(0, count, _TRANSFERRED_AT_ONCE):
            these = slice(first, first + _TRANSFERRED_AT_ONCE)
            starts = banded.starts[these]
            sources = slice(int(starts.min()), int(starts.max()) + width)
            matrix = np.zeros((len(starts), sources.stop - sources.start))
            np.put_along_axis(
                matrix, starts[:, None] - sources.start + np.arange(width), banded.weights[these], 1
            )
            formula = filled(
                "{offsets}+MMULT({x},{matrix})",
                offsets=offsets.part(columns=these),
                x=X.part(columns=sources),
                matrix=self.numbers.put(f"transfer from point {first + 1}", matrix.T),
            )
            self._stage("Transfer", result.part(columns=these), formula)
        return result

    def _neighbour_sum(self, name: str, label: str, formula: NeighbourSum, X: Block) -> Block:
        """The row is a sum of shifted rows."""
        weights = self.numbers.put(f"{label} weights", formula.weights)
        terms = [
            (weights.row(row), replace(X, left=X.left + shift)) for row, shift in enumerate(formula.shifts)
        ]
        total = self.band(name, X.columns, partial(_weighted_sum, terms[:_MOST_TERMS], None))
        for start in range(_MOST_TERMS, len(terms), _MOST_TERMS):
            more = partial(_weighted_sum, terms[start : start + _MOST_TERMS], total)
            total = self.band(name, X.columns, more)
        return total


def _scaled(space: Space) -> str:
    scaled = "({x}-{centre})*{weight}"
    if space.unheard_of.any():
        differs = f"(ABS({{x}}-{{centre}})>{DIFFERS:.3E}*ABS({{centre}}))"
        scaled += f"+SIGN({{x}}-{{centre}})*{differs}*{{constant}}"
    return scaled


def _address(block: Block, sample: int) -> str:
    """A sample's cells on the Work sheet, or else the model's."""
    return block.row(sample).relative if block.sheet == WORK else str(block)


def filled(template: str, **fields: Block) -> Formula:
    """For the Work sheet: the template, with each field's cells."""
    return lambda sample: template.format(**{key: _address(block, sample) for key, block in fields.items()})


def from_outside(template: str, **fields: Block) -> Formula:
    """The same for another sheet, where every field is on Work."""
    return lambda sample: template.format(
        **{key: f"{WORK}!{_address(block, sample)}" for key, block in fields.items()}
    )


def _weighted_sum(terms: list[tuple[Block, Block]], so_far: Block | None, sample: int) -> str:
    products = [f"{weights}*{_address(values, sample)}" for weights, values in terms]
    return "+".join([_address(so_far, sample), *products] if so_far else products)
