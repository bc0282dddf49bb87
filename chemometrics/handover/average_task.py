"""Handing over an automatic calibration: its members as stored numbers, and as plain formulas."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from chemometrics.averaging.average import Average, Member
from chemometrics.averaging.guard import Guard, Watch
from chemometrics.averaging.kernels import LINEAR
from chemometrics.averaging.process import Curved, Doubt, Straight
from chemometrics.averaging.views import Scale, View
from chemometrics.core.arrays import Floats, column_squares
from chemometrics.core.tolerances import ROUNDING
from chemometrics.handover.numbers import Numbers, put_space, read_space
from chemometrics.handover.tasks import Laid, Meaning, ResponsesTask, Result
from chemometrics.handover.work_sheet import Formula, Projected, Work, filled, from_outside
from chemometrics.projection.scaling import CentWeight
from chemometrics.reports.layout.block import Block
from chemometrics.spectra.recipe import NO_STEP, Recipe, read_steps
from chemometrics.studies.auto.predictor import AveragePredictor
from chemometrics.studies.models.predictor import Predicted

_CALIBRATION = "calibration rows"
_DOUBT_PARTS = ("constant", "slopes", "roots", "offsets")
_MOST_LANDMARK_CELLS = 300_000  # the formulas need the calibration once more for each curved member


class _Named(NamedTuple):
    name: str
    member: Member
    watch: Watch


class _Cells(NamedTuple):
    value: Block
    t2: Block
    q: Block
    bells: Block | None  # if it is curved


def _member_name(response: int, member: int) -> str:
    return f"response {response + 1} member {member + 1}"


def _overall_name(response: int) -> str:
    return f"response {response + 1} overall"


def _doubt_name(response: int) -> str:
    return f"response {response + 1} doubt"


def _landmarks_label(response: int) -> str:
    return f"response {response + 1} landmarks"


class AverageTask(ResponsesTask[AveragePredictor]):
    """Each response is the mean of its members."""

    name = "average"
    predictor_type = AveragePredictor

    def _members(self, response: int) -> list[_Named]:
        members = self.predictor.averages[response].members
        watches = self.predictor.guards[response].watches
        return [_Named(_member_name(response, at), member, watches[at]) for at, member in enumerate(members)]

    def _all_members(self) -> Iterator[_Named]:
        for response in range(len(self.predictor.outputs)):
            yield from self._members(response)

    @property
    def _axis(self) -> Floats | None:
        return self.predictor.averages[0].axis

    @property
    def _views(self) -> set[View]:
        return {watch.view for guard in self.predictor.guards for watch in (*guard.watches, guard.overall)}

    @property
    def recipes(self) -> list[Recipe]:
        return [*super().recipes, *(view.recipe(self._axis) for view in self._views)]

    @property
    def width(self) -> int:
        return super().width + sum(view.stop - view.start for view in self._views)

    @property
    def _curved(self) -> list[Curved]:
        return [one.member.function for one in self._all_members() if isinstance(one.member.function, Curved)]

    @property
    def has_formulas(self) -> bool:
        cells = sum(function.landmarks.size for function in self._curved)
        return (
            cells + sum(guard.doubt.roots.size for guard in self.predictor.guards if guard.doubt)
            <= _MOST_LANDMARK_CELLS
        )

    @property
    def rounding(self) -> float:
        sizes = [float(np.abs(function.heights).sum()) for function in self._curved]
        for guard, half_width in zip(self.predictor.guards, self.predictor.least_half_widths, strict=True):
            if guard.doubt:  # it enters Q, and the interval
                sizes.append(
                    10 * (guard.doubt.constant + np.abs(guard.doubt.slopes).sum()) * max(half_width, 1)
                )
        return ROUNDING * max(sizes, default=0.0)

    def _distances(self, predicted: Predicted) -> list[Result]:
        further = [
            Result(f"{title} {name}", meaning, values[:, place])
            for place, name in enumerate(self.predictor.outputs[1:], 1)
            for title, meaning, values in (("T2", Meaning.T2, predicted.t2), ("Q", Meaning.Q, predicted.q))
        ]
        return super()._distances(predicted) + further

    def store(self, numbers: Numbers) -> None:
        super().store(numbers)
        predictor = self.predictor
        numbers.put("spectral", [[self._axis is not None]])
        numbers.put("samples", [[guard.watches[0].space.size for guard in predictor.guards]])
        numbers.put("half-widths", predictor.least_half_widths)
        numbers.put("members", [[len(average.members) for average in predictor.averages]])
        for named in self._all_members():
            _put_member(numbers, named)
        for response, guard in enumerate(predictor.guards):
            _put_watch(numbers, _overall_name(response), guard.overall)
            if guard.doubt:
                for part, values in vars(guard.doubt).items():
                    numbers.put(f"{_doubt_name(response)} {part}", np.asarray(values))
        _put_landmarks(numbers, [average.landmarks for average in predictor.averages])

    @classmethod
    def restore(cls, numbers: Numbers) -> dict[str, Any]:
        axis = numbers.matrix("axis")[0] if numbers.row("spectral")[0] else None
        rows = numbers.matrix(_CALIBRATION) if _CALIBRATION in numbers.lines else np.empty((0, 0))
        averages = []
        guards = []
        for response, (count, size) in enumerate(
            zip(numbers.row("members"), numbers.row("samples"), strict=True)
        ):
            (places,) = numbers.lines.get(_landmarks_label(response), [[]])
            landmarks = rows[np.array(places, int) - 1]
            names = [_member_name(response, member) for member in range(int(count))]
            _, members, watches = zip(
                *(_read_member(numbers, name, size, landmarks, axis) for name in names), strict=True
            )
            averages.append(Average(members, axis, landmarks))
            guards.append(
                Guard(
                    watches,
                    _read_watch(numbers, _overall_name(response), size),
                    _read_doubt(numbers, _doubt_name(response)),
                )
            )
        return super().restore(numbers) | {
            "averages": averages,
            "guards": guards,
            "bounds": numbers.matrix("limits"),
            "least_half_widths": numbers.matrix("half-widths")[0],
        }

    def lay_out(self, work: Work) -> Laid:
        X = work.prepared()
        sizes = work.numbers.cells("samples")
        laid: dict[View, Block] = {}

        def viewed(name: str, watch: Watch) -> Block:
            view = replace(watch.view, scaling=CentWeight.NONE)  # views may differ in that alone
            if view not in laid:
                laid[view] = work.after(view.recipe(self._axis), X.part(columns=view.columns), name)
            return laid[view]

        by_response = []
        all_q = []
        doubts = []
        for response, guard in enumerate(self.predictor.guards):
            size = sizes.column(response)
            cells = [
                _lay_out_member(work, named, viewed(named.name, named.watch), size)
                for named in self._members(response)
            ]
            name = _overall_name(response)
            _, overall_q = _lay_out_watch(work, name, guard.overall, viewed(name, guard.overall), size)
            members_q = work.result("Q of the members", 1, _mean([one.q for one in cells]))
            bells = cells[self.predictor.averages[response].most_curved].bells
            doubts.append(work.result("Doubt", 1, _doubt_formula(work, _doubt_name(response), bells)))
            greatest = filled("MAX({a},{b},{c})", a=members_q, b=overall_q, c=doubts[-1])
            all_q.append(work.result("Q", 1, greatest))
            by_response.append(cells)
        values = [work.result("Value", 1, _mean([one.value for one in cells])) for cells in by_response]
        t2 = [work.result("T2", 1, _mean([one.t2 for one in cells])) for cells in by_response]
        half_widths = []
        for response, doubt in enumerate(doubts):
            formula = filled(
                "{least}*SQRT(MAX(1+1/{size}+{t2}/({size}-1),{doubt}))",
                least=work.numbers.cells("half-widths").column(response),
                size=sizes.column(response),
                t2=t2[response],
                doubt=doubt,
            )
            half_widths.append(work.result("Half-width", 1, formula))
        all_values, all_half_widths = (
            replace(cells[0], columns=len(cells)) for cells in (values, half_widths)
        )
        laid_out = self._lay_out_responses(
            work, Projected(all_values, t2, all_q), all_values, all_half_widths
        )
        further = [
            from_outside("{x}", x=cell) for pair in zip(t2[1:], all_q[1:], strict=True) for cell in pair
        ]
        return replace(laid_out, results=laid_out.results + further)


def _read_doubt(numbers: Numbers, name: str) -> Doubt | None:
    if f"{name} roots" not in numbers.lines:
        return None
    constant, slopes, roots, offsets = (numbers.matrix(f"{name} {part}") for part in _DOUBT_PARTS)
    return Doubt(float(constant[0, 0]), slopes[0], roots, offsets[0])


def _doubt_formula(work: Work, name: str, bells: Block | None) -> Formula:
    if bells is None:
        return lambda _: "0"
    fields = {part: work.numbers.cells(f"{name} {part}") for part in _DOUBT_PARTS}
    template = "{constant}+SUMPRODUCT({bells}*{slopes})-SUMSQ(MMULT({bells},TRANSPOSE({roots}))-{offsets})"
    return filled(template, bells=bells, **fields)


def _put_watch(numbers: Numbers, name: str, watch: Watch) -> None:
    view = watch.view
    steps = "+".join(view.steps) or NO_STEP
    numbers.put(f"{name} view", [[steps, view.window, view.start + 1, view.stop, view.scaling]])
    put_space(numbers, name, watch.space)
    numbers.put(f"{name} weight of Q", [[watch.q_weight]])


def _read_watch(numbers: Numbers, name: str, size: float) -> Watch:
    steps, window, first, last, scaling = numbers.row(f"{name} view")
    view = View(int(first) - 1, int(last), tuple(read_steps(steps)), int(window), CentWeight(int(scaling)))
    return Watch(view, read_space(numbers, name, size), *numbers.row(f"{name} weight of Q"))


def _lay_out_watch(work: Work, name: str, watch: Watch, X: Block, size: Block) -> tuple[Block, Block]:
    """T2, and Q with its weight."""
    t2, q = work.distances(name, watch.space, X, work.scores(name, watch.space, X), size)
    weighted = filled("{weight}*{q}", weight=work.numbers.cells(f"{name} weight of Q"), q=q)
    return t2, work.result(f"Weighted Q in {name}", 1, weighted)


def _put_member(numbers: Numbers, named: _Named) -> None:
    name, member, watch = named
    _put_watch(numbers, name, watch)  # its weight is the member's own
    numbers.put(f"{name} mean", member.scale.center)  # which adapting the watch leaves as it is
    numbers.put(f"{name} curvature", [[member.curvature]])
    function = member.function
    numbers.put(f"{name} intercept", [[function.intercept]])
    if isinstance(function, Straight):
        numbers.put(f"{name} slopes", function.slopes)
    else:
        numbers.put(f"{name} gain", [[function.gain]])
        numbers.put(f"{name} heights", function.heights)


def _put_landmarks(numbers: Numbers, by_response: list[Floats]) -> None:
    """Each calibration row is stored once, and in an order that tells nothing of the table's."""
    if not any(map(len, by_response)):
        return
    rows, places = np.unique(np.vstack(by_response), axis=0, return_inverse=True)
    numbers.put(_CALIBRATION, rows)
    ends = np.cumsum([len(landmarks) for landmarks in by_response])
    for response, its_places in enumerate(np.split(places.ravel() + 1, ends[:-1])):
        if its_places.size:
            numbers.put(_landmarks_label(response), its_places)


def _read_member(numbers: Numbers, name: str, size: float, landmarks: Floats, axis: Floats | None) -> _Named:
    watch = _read_watch(numbers, name, size)
    view = watch.view
    scale = Scale(numbers.matrix(f"{name} mean")[0], watch.space.weight)
    (curvature,) = numbers.row(f"{name} curvature")
    (intercept,) = numbers.row(f"{name} intercept")
    function: Straight | Curved
    if curvature == LINEAR:
        function = Straight(intercept, numbers.matrix(f"{name} slopes")[0])
    else:
        (gain,) = numbers.row(f"{name} gain")
        heights = numbers.matrix(f"{name} heights")[0]
        function = Curved(intercept, heights, gain, scale.apply(view.of(landmarks, axis)))
    return _Named(name, Member(view, scale, curvature, function), watch)


def _lay_out_member(work: Work, named: _Named, X: Block, size: Block) -> _Cells:
    name, member, watch = named
    numbers = work.numbers
    t2, q = _lay_out_watch(work, name, watch, X, size)
    fields = {part: numbers.cells(f"{name} {part}") for part in ("mean", "weight", "intercept")} | {"x": X}
    scaled = "(({x}-{mean})*{weight})"
    if isinstance(member.function, Straight):
        fields["slopes"] = numbers.cells(f"{name} slopes")
        value = f"{{intercept}}+SUMPRODUCT({scaled}*{{slopes}})"
    else:
        landmarks = member.function.landmarks
        fields |= {part: numbers.cells(f"{name} {part}") for part in ("gain", "heights")}
        fields["landmarks"] = numbers.put(f"{name} scaled landmarks", landmarks)
        fields["squares"] = numbers.put(f"{name} squares", column_squares(landmarks.T))
        distances = f"{{gain}}*(SUMSQ({scaled})-2*MMULT({scaled},TRANSPOSE({{landmarks}}))+{{squares}})"
        fields["bells"] = work.band(
            f"Bells of {name}", len(landmarks), filled(f"EXP(-{distances})", **fields)
        )
        value = "{intercept}+SUMPRODUCT({bells}*{heights})"
    return _Cells(work.result(f"Value of {name}", 1, filled(value, **fields)), t2, q, fields.get("bells"))


def _mean(cells: list[Block]) -> Formula:
    """As a sum, which unlike AVERAGE skips no cell."""
    fields = {f"x{place}": cell for place, cell in enumerate(cells)}
    return filled(f"({'+'.join(f'{{{name}}}' for name in fields)})/{len(cells)}", **fields)
