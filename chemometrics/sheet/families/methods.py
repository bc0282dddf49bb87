"""The modelling methods. One declaration serves several: `ScoresPCA` and `ScoresPLS2` are one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from chemometrics.core.arrays import Floats, has_gaps
from chemometrics.core.errors import ChemometricsError
from chemometrics.projection.calibration import Calibration, Fit, Regression, Relearn
from chemometrics.projection.multiway import fit_npls
from chemometrics.projection.orthogonal import fit_opls
from chemometrics.projection.pls import fit_pls
from chemometrics.projection.related import fit_pcr, fit_simpls
from chemometrics.projection.validation.folds import MOST_COMPONENTS
from chemometrics.sheet.arguments import Argument, integer, matrix
from chemometrics.sheet.cache import cached
from chemometrics.sheet.families.common import CENT_WEIGHT_X, CENT_WEIGHT_Y, PC, STEPS, X, Y
from chemometrics.sheet.families.examples import EXAMPLE_X, EXAMPLE_Y, EXAMPLE_Y2
from chemometrics.sheet.function import Family
from chemometrics.spectra.recipe import Recipe

_VALIDATED_PC = PC.with_help(
    f"Number of components. Default: all that the data support, up to {MOST_COMPONENTS}."
)


@dataclass(frozen=True)
class Method:
    """`suffix` ends its functions' names. `fitted` makes what their code gets from `arguments`."""

    suffix: str
    title: str
    arguments: tuple[Argument, ...]
    example: tuple[Any, ...]
    fitted: Callable[..., Any]


@cached
def _decomposition(relearn: Relearn | None, X: Floats, count: int | None, mode: int) -> Calibration:
    return Calibration(X, count, mode, relearn=relearn).fitted()


@cached
def _regression(
    fit: Fit,
    fewest: int | None,
    relearn: Relearn | None,
    X: Floats,
    Y: Floats,
    count: int | None,
    *modes: int,
) -> Regression:
    return Regression(X, count, modes[0], Y, modes[1], fit, fewest, relearn=relearn).fitted()


@cached
def _three_way(
    relearn: Relearn | None, X: Floats, Y: Floats, mode1: int, count: int | None, *modes: int
) -> Regression:
    return Regression(
        X, count, modes[0], Y, modes[1], partial(fit_npls, mode1=mode1), 1, relearn=relearn
    ).fitted()


@cached
def _prepared(
    X: Floats, Y: Floats | None, steps: str, window: int | None, axis: Floats, gaps: bool, *modes: int
) -> tuple[Recipe, Floats, Relearn | None]:
    recipe = Recipe.of(steps, window, axis, X.shape[1], (modes[0], modes[1]))
    return *recipe.learnt(X, Y, for_gaps=gaps), recipe.relearning(X)


def apply_steps(values: dict[str, Any]) -> Relearn | None:
    """Take Steps, Window and Axis out of the arguments' values, and apply them to each X there."""
    options = [values.pop(each.name) for each in STEPS]
    if options[0] == "none" and not has_gaps(*(values.get(name) for name in ("X", "Xnew", "Xtest"))):
        return None
    modes = values["CentWeightX"], values.get("CentWeightY", 1)
    gaps = has_gaps(values.get("Xnew"), values.get("Xtest"))
    recipe, values["X"], relearn = _prepared(values["X"], values.get("Y"), *options, gaps, *modes)
    for name in ("Xnew", "Xtest"):
        if values.get(name) is not None:
            values[name] = recipe.apply(values[name], name)
    return relearn


def with_steps(arguments: Sequence[Argument]) -> list[Argument]:
    """For a function that cross-validates: X may have blanks for "fill", and the steps follow."""
    read = matrix("", "", blanks=True).read
    return [
        *(replace(each, read=read) if each.name in ("X", "Xnew", "Xtest") else each for each in arguments),
        *STEPS,
    ]


def _relative(name: str, fit: Fit) -> Method:
    arguments = (X, Y, PC, CENT_WEIGHT_X, CENT_WEIGHT_Y)
    return Method(name, name, arguments, (EXAMPLE_X, EXAMPLE_Y2, 2, 1, 1), partial(_regression, fit, None))


PCA = Method("PCA", "PCA", (X, PC, CENT_WEIGHT_X), (EXAMPLE_X, 2, 1), _decomposition)
PLS, PCR, SIMPLS = _relative("PLS", fit_pls), _relative("PCR", fit_pcr), _relative("SIMPLS", fit_simpls)
PLS1 = replace(
    PLS,
    title="PLS with one response",
    arguments=(
        X,
        Y.with_help("Calibration values of one response, one for each row of X."),
        *PLS.arguments[2:],
    ),
    example=(EXAMPLE_X, EXAMPLE_Y, 2, 1, 1),
)
PLS2 = replace(PLS, suffix="PLS2", title="PLS with any number of responses")
OPLS = Method(
    "OPLS",
    "O-PLS",
    (
        X,
        Y,
        integer("PC", "Number of orthogonal components. Default 1.", 1, 1000).optional(1),
        *PLS.arguments[3:],
    ),
    (EXAMPLE_X, EXAMPLE_Y, 1, 1, 1),
    partial(_regression, fit_opls, 0),
)
NPLS = Method(
    "NPLS",
    "N-PLS",
    (X, Y, integer("Mode1", "Size of the mode that varies fastest along a row of X.", 1), *PLS.arguments[2:]),
    (EXAMPLE_X, EXAMPLE_Y, 2, 2, 1, 1),
    _three_way,
)


LATENT = (PCA, PCR, PLS, SIMPLS, OPLS, NPLS)
REGRESSIONS = LATENT[1:]


def for_methods(
    family: Family,
    methods: Sequence[Method],
    *arguments: Argument,
    example: tuple[Any, ...] = (),
    capped: bool = True,
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Declare the function once for each method, whose title fills {method} in its help.

    The code gets the fitted method, and then the values of `arguments`. One that has Folds also takes
    preprocessing steps, and if `capped` a bound on the default PC. Ynew and Ytest are not offered to PCA.
    """
    validates = any(argument.kind == "folds" for argument in arguments)

    def declare_one(code: Callable[..., Any], method: Method) -> None:
        name = code.__name__.removesuffix(method.suffix).rstrip("_") + method.suffix
        own = [_VALIDATED_PC if validates and capped and each is PC else each for each in method.arguments]
        declared = [
            *own,
            *(each for each in arguments if method is not PCA or each.name not in ("Ynew", "Ytest")),
        ]
        declared = with_steps(declared) if validates else declared

        def call(*given: Any) -> Any:
            values = {each.name: value for each, value in zip(declared, given, strict=True)}
            if method is PLS1 and (count := values["Y"].shape[1]) > 1:
                other = f" Use {name}2." if PLS2 in methods else ""
                raise ChemometricsError(f"Y has {count:,} columns, but {name} takes one response.{other}")
            if _VALIDATED_PC in own:
                values["PC"] = values["PC"] or MOST_COMPONENTS
            relearn = apply_steps(values) if validates else None
            fitted = method.fitted(relearn, *(values[each.name] for each in own))
            return code(fitted, *(values.get(each.name) for each in arguments))

        call.__doc__ = (code.__doc__ or "").replace("{method}", method.title)
        family.function(*declared, example=(*method.example, *example), name=name)(call)

    def declare(code: Callable[..., Any]) -> Callable[..., Any]:
        for method in methods:
            declare_one(code, method)
        return code

    return declare
