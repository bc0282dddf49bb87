"""What differs among the kinds of exported model: what is stored, the results, and their formulas.

Each task has the results twice, for `predict` and for the sheet, side by side so that they stay alike.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.handover.numbers import NO_LIMIT, Numbers, put_space, read_space, space_name
from chemometrics.handover.work_sheet import Formula, Projected, Work, filled, from_outside
from chemometrics.reports.layout import style
from chemometrics.reports.layout.block import Block
from chemometrics.reports.layout.book import DECISION
from chemometrics.spectra.recipe import Recipe
from chemometrics.studies.models import wording
from chemometrics.studies.models.predictor import (
    ClassPredictor,
    LatentPredictor,
    LinearPredictor,
    Predicted,
    Predictor,
    RegressionPredictor,
    ResponsePredictor,
    SimcaPredictor,
    Verdict,
)
from chemometrics.studies.models.wording import VERDICT

Held = TypeVar("Held", bound=Predictor)
Latent = TypeVar("Latent", bound=LatentPredictor)
OfResponses = TypeVar("OfResponses", bound=ResponsePredictor)
Linear = TypeVar("Linear", bound=LinearPredictor)

SAMPLE, FILE = "Sample", "File"
_LEAST = "least memberships"
_TAKEN_TITLES = (SAMPLE, VERDICT, FILE, DECISION, "T2", "Q", "Specification")


class Meaning(Enum):
    """What a result is. The sheet Predict has them in this order."""

    CLASS = auto()
    RESPONSE = auto()
    LOWER = auto()
    UPPER = auto()
    VALUE = auto()  # a score, a membership or a ratio
    T2 = auto()
    Q = auto()


_NUMBER_FORMATS = {Meaning.VALUE: "0.000", Meaning.T2: "0.0", Meaning.Q: "0.00E+00"}


@dataclass(frozen=True)
class Result:
    """One column of results."""

    title: str
    meaning: Meaning
    values: Sequence[Any] | Floats


@dataclass(frozen=True)
class Laid:
    """A task's formulas, for other sheets than Work."""

    results: list[Formula]  # in the order of `Task.results`
    state: Block
    verdict: Block
    further_verdicts: list[Block] = field(default_factory=list)  # in the order of `Task.further_verdicts`


class Task(Generic[Held]):
    """One kind of model, with its predictor."""

    name: ClassVar[str]  # as stored
    predictor_type: ClassVar[type[Predictor]]
    outputs_are: ClassVar[str]
    names: ClassVar[dict[str, Meaning | None]]  # the defined names of the results; None is the verdicts

    def __init__(self, predictor: Held) -> None:
        self.predictor = predictor

    @property
    def recipes(self) -> list[Recipe]:
        """All that its formulas apply."""
        return [self.predictor.recipe]

    @property
    def width(self) -> int:
        """About how many cells a sample takes in each stage of its formulas."""
        return len(self.predictor.variables)

    @property
    def has_formulas(self) -> bool:
        """Whether they are of a sensible size."""
        return True

    @property
    def rounding(self) -> float:
        """How far two programs' results may differ where large terms cancel, whatever their own size."""
        return 0.0

    def store(self, numbers: Numbers) -> None:
        """Add the numbers that not every model has."""

    @classmethod
    def restore(cls, numbers: Numbers) -> dict[str, Any]:
        """Those numbers, by the names of the predictor's fields."""
        return {}

    def results(self, predicted: Predicted) -> list[Result]:
        """In the order of `predict`'s columns."""
        raise NotImplementedError

    def number_formats(self, usual: Floats) -> dict[str, str]:
        """By title, to suit the uncertainty of the results of a row like this one."""
        examples = self.results(self.predictor.apply(usual[None, self.predictor.used]))
        formats: dict[str, str] = {}
        for place, result in enumerate(examples):
            if result.meaning is Meaning.RESPONSE:
                half_width = examples[place + 2].values[0] - result.values[0]
                formats |= {one.title: style.format_for(half_width) for one in examples[place : place + 3]}
            elif result.meaning in _NUMBER_FORMATS:
                formats[result.title] = _NUMBER_FORMATS[result.meaning]
        return formats

    def further_verdicts(self, predicted: Predicted) -> dict[str, list[str]]:
        """Columns by title, beside the verdict on the whole row."""
        return {}

    def lay_out(self, work: Work) -> Laid:
        """Add the results and the verdict to the Work sheet."""
        raise NotImplementedError


def _cell(block: Block, column: int = 0) -> Formula:
    return from_outside("{x}", x=block.column(column))


def _distance_cells(projected: Projected) -> list[Formula]:
    return [_cell(projected.t2[0]), _cell(projected.q[0])]


class _LatentTask(Task[Latent]):
    """Its results come from the scores of one or more spaces."""

    def store(self, numbers: Numbers) -> None:
        super().store(numbers)
        numbers.put("samples", [[space.size for space in self.predictor.spaces]])
        for number, space in enumerate(self.predictor.spaces, 1):
            put_space(numbers, space_name(number), space)

    @classmethod
    def restore(cls, numbers: Numbers) -> dict[str, Any]:
        limits = numbers.matrix("limits")
        spaces = []
        for place, size in enumerate(numbers.row("samples")):
            # Format 1 stored the limits of its first space alone.
            t2_limit, q_limit = limits[place] if place < len(limits) else (NO_LIMIT, NO_LIMIT)
            space = read_space(numbers, space_name(place + 1), size)
            spaces.append(replace(space, t2_limit=t2_limit, q_limit=q_limit))
        return super().restore(numbers) | {"spaces": spaces}


class _BoundedTask(Task[Held]):
    """It gives values, and judges by the limits of T2 and Q."""

    causes: ClassVar[tuple[Verdict, ...]] = (Verdict.HIGH_T2, Verdict.HIGH_Q)

    def _values(self, predicted: Predicted, meaning: Meaning) -> list[Result]:
        return [
            Result(f"Predicted {name}" if name in _TAKEN_TITLES else name, meaning, values)
            for name, values in zip(self.predictor.outputs, predicted.values.T, strict=True)
        ]

    def _distances(self, predicted: Predicted) -> list[Result]:
        return [Result("T2", Meaning.T2, predicted.t2[:, 0]), Result("Q", Meaning.Q, predicted.q[:, 0])]

    def _lay_out_tests(self, work: Work, projected: Projected, space: int) -> list[Block]:
        """Cells that are 1 where T2 passes its limit, and where Q does."""
        limits = work.numbers.cells("limits").row(space)
        return [
            work.result(
                title, 1, filled("IF({x}>{limit},1,0)", x=distances[space], limit=limits.column(place))
            )
            for place, (title, distances) in enumerate((("High T2", projected.t2), ("High Q", projected.q)))
        ]

    def _lay_out_verdict(self, work: Work, all_tests: list[list[Block]]) -> Block:
        """Each list has a cell for each of the `causes`. A cause holds if any list has it."""
        fields: dict[str, Block] = {}
        codes = []
        for cause, cells in enumerate(zip(*all_tests, strict=True)):
            named = {f"x{cause}_{place}": cell for place, cell in enumerate(cells)}
            fields |= named
            codes.append(f"{2**cause}*MAX({','.join(f'{{{name}}}' for name in named)})")
        cases = [Verdict.FINE]
        for verdict in self.causes:
            cases += [case | verdict for case in cases]
        texts = [[wording.limits_text(case, self.predictor.is_unfit) for case in cases]]
        words = work.numbers.put("verdicts", texts)
        return work.result(
            VERDICT, 1, filled(f"INDEX({{words}},1,1+{'+'.join(codes)})", words=words, **fields)
        )


class _LinearTask(_BoundedTask[Linear], _LatentTask[Linear]):
    """Each value is a weighted sum of the scores."""

    def store(self, numbers: Numbers) -> None:
        super().store(numbers)
        numbers.put("slopes", self.predictor.slopes.T)

    @classmethod
    def restore(cls, numbers: Numbers) -> dict[str, Any]:
        return super().restore(numbers) | {"slopes": numbers.matrix("slopes").T}

    def _lay_out_values(self, work: Work, projected: Projected) -> Block:
        formula = filled(
            "MMULT({terms},TRANSPOSE({slopes}))", terms=projected.terms, slopes=work.numbers.cells("slopes")
        )
        return work.result("Value", len(self.predictor.outputs), formula)

    def _finish(
        self, work: Work, projected: Projected, results: list[Formula], further_tests: Sequence[Block] = ()
    ) -> Laid:
        state = work.add_state()
        verdict = self._lay_out_verdict(work, [self._lay_out_tests(work, projected, 0) + list(further_tests)])
        return Laid(results + _distance_cells(projected), state, verdict)


class ScoresTask(_LinearTask[LinearPredictor]):
    """The scores of PCA."""

    name = "pca"
    predictor_type = LinearPredictor
    outputs_are = "Scores"
    names: ClassVar = {"Predicted": Meaning.VALUE}

    def number_formats(self, usual: Floats) -> dict[str, str]:
        deviations = np.linalg.norm(self.predictor.slopes, axis=0) / np.sqrt(
            self.predictor.spaces[0].size - 1
        )
        formats = map(style.format_for, deviations / 10)
        return super().number_formats(usual) | dict(zip(self.predictor.outputs, formats, strict=True))

    def results(self, predicted: Predicted) -> list[Result]:
        return self._values(predicted, Meaning.VALUE) + self._distances(predicted)

    def lay_out(self, work: Work) -> Laid:
        projected = work.project(self.predictor.spaces)
        values = self._lay_out_values(work, projected)
        return self._finish(work, projected, [_cell(values, place) for place in range(values.columns)])


class ResponsesTask(_BoundedTask[OfResponses]):
    """Measured responses, each with its interval."""

    outputs_are = "Responses"
    causes = (Verdict.HIGH_T2, Verdict.HIGH_Q, Verdict.OUT_OF_RANGE)
    names: ClassVar = {
        "Predicted": Meaning.RESPONSE,
        "LowerLimits": Meaning.LOWER,
        "UpperLimits": Meaning.UPPER,
    }

    def store(self, numbers: Numbers) -> None:
        super().store(numbers)
        numbers.put("ranges", self.predictor.ranges)
        numbers.put("homes", [[home + 1 for home in self.predictor.homes]])

    @classmethod
    def restore(cls, numbers: Numbers) -> dict[str, Any]:
        return super().restore(numbers) | {
            "ranges": numbers.matrix("ranges"),
            "homes": [int(home) - 1 for home in numbers.row("homes")],
        }

    def further_verdicts(self, predicted: Predicted) -> dict[str, list[str]]:
        return wording.verdicts_by_response(self.predictor, predicted)

    def results(self, predicted: Predicted) -> list[Result]:
        half_widths = self.predictor.half_widths(predicted)
        lower = predicted.values - half_widths
        upper = predicted.values + half_widths
        results = []
        for place, response in enumerate(self._values(predicted, Meaning.RESPONSE)):
            name = self.predictor.outputs[place]
            results.append(response)
            results.append(Result(f"Lower {name}", Meaning.LOWER, lower[:, place]))
            results.append(Result(f"Upper {name}", Meaning.UPPER, upper[:, place]))
        return results + self._distances(predicted)

    def _lay_out_responses(self, work: Work, projected: Projected, values: Block, half_widths: Block) -> Laid:
        results = [
            from_outside(template, value=values.column(place), half=half_widths.column(place))
            for place in range(values.columns)
            for template in ("{value}", "{value}-{half}", "{value}+{half}")
        ]
        state = work.add_state()
        by_space = [self._lay_out_tests(work, projected, space) for space in range(len(projected.t2))]
        by_response = []
        for place, home in enumerate(self.predictor.homes):
            ends = work.numbers.cells("ranges").column(place)
            is_outside = filled(
                "IF(OR({value}-{half}>{highest},{value}+{half}<{lowest}),1,0)",
                value=values.column(place),
                half=half_widths.column(place),
                lowest=ends.row(0),
                highest=ends.row(1),
            )
            by_response.append([*by_space[home], work.result("Outside", 1, is_outside)])
        verdict = self._lay_out_verdict(work, by_response)
        further = (
            [self._lay_out_verdict(work, [tests]) for tests in by_response] if values.columns > 1 else []
        )
        return Laid(results + _distance_cells(projected), state, verdict, further)


class RegressionTask(ResponsesTask[RegressionPredictor], _LinearTask[RegressionPredictor]):
    """By PLS or one of its relatives."""

    name = "regression"
    predictor_type = RegressionPredictor

    def store(self, numbers: Numbers) -> None:
        super().store(numbers)
        numbers.put("spread", self.predictor.spread.T)

    @classmethod
    def restore(cls, numbers: Numbers) -> dict[str, Any]:
        return super().restore(numbers) | {"spread": numbers.matrix("spread").T}

    def lay_out(self, work: Work) -> Laid:
        projected = work.project(self.predictor.spaces)
        values = self._lay_out_values(work, projected)
        formula = filled(
            "SQRT(MMULT({terms}*{terms},TRANSPOSE({spread})))",
            terms=projected.terms,
            spread=work.numbers.cells("spread"),
        )
        half_widths = work.result("Half-width", values.columns, formula)
        return self._lay_out_responses(work, projected, values, half_widths)


class DiscriminantTask(_LinearTask[ClassPredictor]):
    """The class with the highest membership."""

    name = "discriminant"
    predictor_type = ClassPredictor
    outputs_are = "Classes"
    names: ClassVar = {"Predicted": Meaning.CLASS}
    causes = (Verdict.HIGH_T2, Verdict.HIGH_Q, Verdict.BETWEEN_CLASSES)

    def store(self, numbers: Numbers) -> None:
        super().store(numbers)
        numbers.put(_LEAST, self.predictor.least_memberships)

    @classmethod
    def restore(cls, numbers: Numbers) -> dict[str, Any]:
        is_stored = _LEAST in numbers.lines  # not in format 1
        least = numbers.matrix(_LEAST)[0] if is_stored else np.zeros(len(numbers.row("outputs")))
        return super().restore(numbers) | {"least_memberships": least}

    def results(self, predicted: Predicted) -> list[Result]:
        classes = Result(wording.PREDICTED_CLASS, Meaning.CLASS, self.predictor.class_names(predicted.values))
        return [classes, *self._values(predicted, Meaning.VALUE), *self._distances(predicted)]

    def lay_out(self, work: Work) -> Laid:
        projected = work.project(self.predictor.spaces)
        values = self._lay_out_values(work, projected)
        is_between = filled(
            "IF(MAX({x})<INDEX({least},1,MATCH(MAX({x}),{x},0)),1,0)",
            x=values,
            least=work.numbers.cells(_LEAST),
        )
        results = [_cell(values, place) for place in range(values.columns)]
        laid = self._finish(work, projected, results, [work.result("Between", 1, is_between)])
        winner = filled(
            "INDEX({names},1,MATCH(MAX({x}),{x},0))", x=values, names=work.numbers.cells("outputs")
        )
        return replace(laid, results=[_cell(work.result("Class", 1, winner)), *laid.results])


class SimcaTask(_LatentTask[SimcaPredictor]):
    """The classes that accept a sample."""

    name = "simca"
    predictor_type = SimcaPredictor
    outputs_are = "Classes"
    names: ClassVar = {"Predicted": None}

    def results(self, predicted: Predicted) -> list[Result]:
        results = []
        for place, name in enumerate(self.predictor.outputs):
            results.append(Result(f"Ratio {name}", Meaning.VALUE, predicted.values[:, place]))
            results.append(Result(f"T2 {name}", Meaning.T2, predicted.t2[:, place]))
            results.append(Result(f"Q {name}", Meaning.Q, predicted.q[:, place]))
        return results

    def lay_out(self, work: Work) -> Laid:
        projected = work.project(self.predictor.spaces)
        limits = work.numbers.cells("limits")
        ratios = []
        results = []
        for place, (t2, q) in enumerate(zip(projected.t2, projected.q, strict=True)):
            formula = filled(
                "{t2}/{t2_limit}+{q}/{q_limit}",
                t2=t2,
                q=q,
                t2_limit=limits.cell(place, 0),
                q_limit=limits.cell(place, 1),
            )
            ratios.append(work.result(f"Value {place + 1}", 1, formula))
            results += [_cell(ratios[-1]), _cell(t2), _cell(q)]
        state = work.add_state()
        words = wording.class_words(self.predictor.outputs)
        nearest = f'"{wording.before_class(self.predictor)}"&INDEX({{names}},1,MATCH(MIN({{x}}),{{x}},0))'
        formula = filled(
            f'IF(MIN({{x}})>1,"{words.no_class}",IF(COUNTIF({{x}},"<=1")>1,"{words.several}",{nearest}))',
            x=replace(ratios[0], columns=len(ratios)),
            names=work.numbers.cells("outputs"),
        )
        return Laid(results, state, work.result(VERDICT, 1, formula))
