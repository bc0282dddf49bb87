"""Several preprocessing steps in turn, named in one piece of text."""

import re
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from chemometrics.core.arrays import Floats
from chemometrics.core.errors import ChemometricsError, NoSolution
from chemometrics.projection.calibration import Relearn
from chemometrics.projection.validation.rescaled_rows import RescaledRows
from chemometrics.spectra import scatter
from chemometrics.spectra.steps import FILL, STEPS_BY_NAME, Context, Lesson, Step

NO_STEP = "none"
STEPS = (NO_STEP, *(name for name, step in STEPS_BY_NAME.items() if not step.needs_y))
FILTERS = tuple(name for name, step in STEPS_BY_NAME.items() if step.needs_y)
USUAL_WINDOW = 11
_MOST_STEPS = 10
_COUNTED_FILTER = re.compile(f"({'|'.join(FILTERS)})([1-9][0-9]?)")
_MOST_KEPT_CELLS = 8_000_000


def read_steps(text: str) -> list[str]:
    """The names in a text such as "snv+d1", checked."""
    names = re.findall(r"[^\s,;+]+", text.casefold())
    unknown = [name for name in names if name not in STEPS + FILTERS and not _COUNTED_FILTER.fullmatch(name)]
    if unknown or len(names) > _MOST_STEPS:
        problem = f'it has "{unknown[0][:40]}"' if unknown else f"at most {_MOST_STEPS}"
        raise ChemometricsError(f"Steps must be among {', '.join(STEPS + FILTERS)}, joined by +; {problem}.")
    names = [name for name in names if name != NO_STEP]
    if FILL.name in names[1:]:
        raise ChemometricsError('"fill" must be the first of Steps.')
    return names


def step_named(name: str) -> Step:
    """A filter's name may end in its number of components."""
    counted = _COUNTED_FILTER.fullmatch(name)
    return STEPS_BY_NAME[counted[1] if counted else name]


def usual_window(points: int) -> int:
    """The usual one, or the widest odd one that fits."""
    return min(USUAL_WINDOW, points - 1 + points % 2)


@dataclass(frozen=True, eq=False)
class Recipe:
    """Steps, with what they have learnt from calibration rows. An orthogonal filter uses the `modes`."""

    steps: tuple[str, ...]
    window: int
    axis: Floats | float
    modes: tuple[int, int] = (1, 1)
    lessons: tuple[Lesson, ...] = ()

    @staticmethod
    def of(
        text: str, window: int | None, axis: Floats | float, columns: int, modes: tuple[int, int] = (1, 1)
    ) -> "Recipe":
        """The steps that a text names, yet to learn."""
        return Recipe(tuple(read_steps(text)), window or usual_window(columns), axis, modes)

    @property
    def fills(self) -> bool:
        """Whether rows may have blanks."""
        return FILL.name in self.steps

    def context(self, name: str, rows_name: str = "X") -> Context:
        """What the step of this name depends on."""
        counted = _COUNTED_FILTER.fullmatch(name)
        return Context(self.window, self.axis, self.modes, int(counted[2]) if counted else 1, rows_name)

    def learnt(self, X: Floats, Y: Floats | None = None, *, for_gaps: bool = True) -> tuple["Recipe", Floats]:
        """The recipe for new rows, which may have blanks only `for_gaps`, and X after it."""
        self._check_complete(X, "X")
        lessons = []
        for name in self.steps:
            step = step_named(name)
            if step.needs_y and Y is None:
                raise ChemometricsError(
                    f'The step "{name}" needs a Y. Use it in a function that cross-validates a '
                    f"regression, or use Filter{step.name.upper()}."
                )
            lesson: Lesson = ()
            if step.learn is None or (step is FILL and not for_gaps and not np.isnan(X).any()):
                X = step.apply(X, lesson, self.context(name))
            else:
                lesson, X = step.learn(X, Y, self.context(name))
            _check_results(X, name, "X")
            lessons.append(lesson)
        return replace(self, lessons=tuple(lessons)), X

    def apply(self, rows: Floats, rows_name: str = "Xnew") -> Floats:
        """New rows after the steps. One without a result is refused."""
        self._check_complete(rows, rows_name)
        for name, lesson in zip(self.steps, self.lessons, strict=True):
            rows = step_named(name).apply(rows, lesson, self.context(name, rows_name))
            _check_results(rows, name, rows_name)
        return rows

    def apply_each(self, rows: Floats) -> tuple[Floats, dict[int, str]]:
        """New rows after the steps. One without a result is NaN, and has its reason."""
        known = (~np.isnan(rows)).sum(axis=1)
        needed = rows.shape[1]
        if self.fills:
            *_, loadings = self.lessons[0]
            needed = max(loadings.shape[1], needed // 2)
        reasons = {
            int(row): f"{known[row]:,} of the {needed:,} values are there"
            for row in np.flatnonzero(known < needed)
        }
        result = np.full(rows.shape, np.nan)
        good = np.flatnonzero(known >= needed)
        rows = rows[good]
        for name, lesson in zip(self.steps, self.lessons, strict=True):
            if not len(rows):
                break
            rows = step_named(name).apply(rows, lesson, self.context(name, "Xnew"))
            failed = np.isnan(rows).any(axis=1)
            reasons |= dict.fromkeys(good[failed].tolist(), f"the row {failure(name)}")
            good = good[~failed]
            rows = rows[~failed]
        result[good] = rows
        return result, reasons

    def relearning(self, X: Floats) -> Relearn | None:
        """How a fold prepares the raw X; None if no step learns. Those before the first such run once."""
        steps = [step_named(name) for name in self.steps]
        learns = [step.learn is not None and (step is not FILL or np.isnan(X).any()) for step in steps]
        if not any(learns):
            return None
        first = learns.index(True)
        start = replace(self, steps=self.steps[:first]).learnt(X, for_gaps=False)[1] if first else X
        rest = replace(self, steps=self.steps[first:])
        # Filling is slow, and several validations ask for the same folds.
        keeps = rest.fills and not any(step.needs_y for step in steps)
        kept: dict[bytes, Floats] = {}

        def relearn(left_out: np.ndarray, Y: Floats | None) -> Floats:
            key = left_out.tobytes()
            if key in kept:
                return kept[key]
            inside = np.delete(np.arange(len(X)), left_out)
            has_gaps = bool(np.isnan(start[left_out]).any())
            prepared = np.empty_like(start)
            recipe, prepared[inside] = rest.learnt(
                start[inside], None if Y is None else Y[inside], for_gaps=has_gaps
            )
            prepared[left_out] = recipe.apply(start[left_out], "The fold")
            if keeps and (len(kept) + 1) * X.size < _MOST_KEPT_CELLS:
                kept[key] = prepared
            return prepared

        return rest._as_rescaled_rows(start, relearn) or relearn

    def _as_rescaled_rows(self, X: Floats, relearn: Relearn) -> RescaledRows | None:
        """If the steps are MSC and then only linear ones."""
        first, *later = map(step_named, self.steps)
        if first.scatter_order is None or not all(step.is_linear for step in later):
            return None
        shapes = scatter.detrend(X, first.scatter_order, self.axis)
        _, rows = replace(self, steps=self.steps[1:]).learnt(shapes)
        return RescaledRows(relearn, rows, partial(scatter.msc_factors, shapes))

    def _check_complete(self, rows: Floats, rows_name: str) -> None:
        if not self.fills and np.isnan(rows).any():
            row, column = np.argwhere(np.isnan(rows))[0] + 1
            raise ChemometricsError(
                f'{rows_name}, row {row}, column {column} is blank. Fill it in, or start Steps with "fill".'
            )


def failure(name: str) -> str:
    """What is wrong with a row for which this step has no result."""
    return f'{step_named(name).problem}, so the step "{name}" has no result'


class BadRow(NoSolution):
    """A step has no result for this row, counted from 0."""

    def __init__(self, rows_name: str, row: int, step: str) -> None:
        super().__init__(f"{rows_name}, row {row + 1} {failure(step)}.")
        self.row = row
        self.step = step


def _check_results(rows: Floats, step: str, rows_name: str) -> None:
    failed = np.isnan(rows).any(axis=1)
    if failed.any():
        raise BadRow(rows_name, int(failed.argmax()), step)


def prepare(X: Floats, text: str, new: Floats | None, window: int | None, axis: Floats | float) -> Floats:
    """X, or the `new` rows, after the steps. What a step learns, it learns from X alone."""
    has_gaps = new is not None and bool(np.isnan(new).any())
    recipe, prepared = Recipe.of(text, window, axis, X.shape[1]).learnt(X, for_gaps=has_gaps)
    return prepared if new is None else recipe.apply(new)
