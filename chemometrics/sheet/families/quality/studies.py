"""Capability and gage studies."""

from dataclasses import replace

from chemometrics.core.arrays import Floats, Objects
from chemometrics.quality import agreement, curves, gage
from chemometrics.quality.capability import capability
from chemometrics.sheet.arguments import labels, matrix, number, series, word
from chemometrics.sheet.families.common import ALPHA
from chemometrics.sheet.families.examples import EXAMPLE_X
from chemometrics.sheet.function import Family
from chemometrics.sheet.results import Gaps, Table, no_value
from chemometrics.sheet.tables import gapped

family = Family("Quality control")

_SPECIFICATION = (
    number("LSL", "Lower specification limit.").optional(),
    number("USL", "Upper specification limit.").optional(),
    number("Target", "Nominal value. Default: midway between the limits.").optional(),
)


@family.function(
    matrix("Data", "A row a subgroup, or one line of individuals. Blanks are missing readings.", blanks=True),
    *_SPECIFICATION,
    ALPHA,
    word("Estimator", "How short-term sigma is estimated.", "range", "sd", "pooled"),
    replace(
        word("Distribution", "The curve to fit; naming one adds rows on its fit.", *curves.DISTRIBUTIONS),
        default=None,
    ),
    example=([[9, 11, 10], [10, 12, 13], [11, 9, 12]], 4, 16),
)
def Capability(
    data: Floats,
    lsl: float | None,
    usl: float | None,
    target: float | None,
    alpha: float,
    estimator: str,
    distribution: str | None,
) -> Table:
    """Capability indices, of a normal process with confidence limits, or from another distribution.

    Columns Index, Value, Lower, Upper; rows Cp, Cpk, Cpl, Cpu, Cpm, Cr, K, Pp, Ppk, PPM. Pp and Ppk use the
    overall standard deviation, the others short-term sigma. Intervals count n - 1 degrees of freedom
    (Cpm: Boyles's), which makes them somewhat narrow for short-term sigma.

    With a Distribution, rows ObservedPPM, AD and p (Anderson and Darling's test: a small p means a poor fit),
    and the 0.135%, 50% and 99.865% points Lp, Median and Up follow. But for "normal", the indices come from
    those points and all the variation, so Cp is Pp. "percentiles" needs 741 readings.
    """
    given = (data.T if len(data) == 1 else data, lsl, usl, target, alpha, estimator)
    indices = capability(*given) if distribution is None else curves.fitted_capability(*given, distribution)
    gap = no_value(
        "This needs a specification limit that is not given, another Distribution, or more readings."
    )
    no_interval = no_value("Only the indices of a normal process have intervals, given the limits they need.")
    value, lower, upper = zip(*indices.values(), strict=True)
    return Table(
        {
            "Index": list(indices),
            "Value": Gaps(value, gap),
            "Lower": Gaps(lower, no_interval),
            "Upper": Gaps(upper, no_interval),
        }
    )


@family.function(
    series("Values", "The readings, in one column. Blanks are lost readings.", blanks=True).beside("Parts"),
    labels("Parts", "The part of each reading.").matching(rows="Values"),
    labels("Operators", "The operator of each reading, or one label for all."),
    word("Method", "How variation is split.", "anova", "range"),
    number("Tolerance", "Width of the specification, USL - LSL.", 0, strict=True).optional(),
    word("Show", "Which table.", "components", "anova"),
    example=(
        [[1], [2], [2], [4], [8], [9], [9], [11]],
        [["a"]] * 4 + [["b"]] * 4,
        [["x"], ["x"], ["y"], ["y"]] * 2,
    ),
)
def GageRR(
    values: Floats, parts: Objects, operators: Objects, method: str, tolerance: float | None, show: str
) -> Table:
    """Repeatability and reproducibility of a gage, from operators who measure the same parts.

    Columns Source, Value (a standard deviation), then percentages: Contribution (of variance), Study (of TV)
    and Tolerance (6 deviations). Rows EV, AV, GRR, PV, TV and ndc, whose Value is 1.41 PV / GRR rounded down,
    at least 1. The interaction counts in AV, or is pooled with EV when its p-value is above 0.25 or there are
    no repeats. One operator has no AV. "anova" shows Source, DF, SS, MS, F, p before any pooling.
    """
    study = gage.crossed(values, parts, operators)
    if show == "anova":
        return Table(
            gapped(no_value("This source has no test, or the study lacks it."), gage.gage_anova(study))
        )
    gap = no_value("AV needs 2 operators, ndc has no percentages, and the last column needs a Tolerance.")
    return Table(gapped(gap, gage.gage_table(gage.gage_variances(study, method), tolerance)))


@family.function(
    labels("Ratings", "The judgements, such as pass or fail, in one column."),
    labels("Parts", "The part of each judgement.").matching(rows="Ratings"),
    labels("Appraisers", "Who made each.").matching(rows="Ratings"),
    labels("Standard", "The true judgement of each row's part.").matching(rows="Ratings").optional(),
    example=(
        [["pass"], ["pass"], ["fail"], ["pass"], ["fail"], ["fail"], ["pass"], ["pass"]],
        [["a"], ["a"], ["b"], ["b"], ["b"], ["b"], ["a"], ["a"]],
        [["x"]] * 4 + [["y"]] * 4,
        [["pass"], ["pass"], ["fail"], ["fail"], ["fail"], ["fail"], ["pass"], ["pass"]],
    ),
)
def AttributeAgreement(
    ratings: Objects, parts: Objects, appraisers: Objects, standard: Objects | None
) -> Table:
    """How well judgements agree: within each appraiser, between them, and with a standard.

    Columns Agreement, Appraiser, Parts, Agreed (the parts on which all those judgements agree), Percent, its
    exact 95% Lower and Upper limits, and Kappa. That is Fleiss's among judgements, and Cohen's with the
    standard.
    """
    agreements = agreement.Judgements.of(ratings, parts, appraisers, standard).agreements()
    gap = no_value(
        "This needs repeats, several appraisers or a Standard; kappa needs two kinds of judgement."
    )
    return Table(gapped(gap, agreement.agreement_table(agreements, 0.05)))


@family.function(
    series("Values", "Repeated readings of one part. Blanks are lost readings.", blanks=True),
    number("Reference", "The part's true value."),
    number("Tolerance", "Width of the specification, USL - LSL.", 0, strict=True),
    number("Percent", "The share of Tolerance that the gage may take. Default 20.", 1, 100).optional(20.0),
    example=([[10.1], [9.9], [10.2], [10.0]], 10, 6),
)
def GageType1(values: Floats, reference: float, tolerance: float, percent: float) -> Table:
    """The type 1 gage study: the repeatability and bias of readings of one reference part.

    A table: Statistic, Value. Rows Cg, Cgk, Bias (mean minus Reference), its t and p, Mean, SD, N. Cg is the
    allowed share of Tolerance over 6 SD; Cgk is half that share, less the bias, over 3 SD.
    Both should reach 1.33.
    """
    return Table.of_rows(("Statistic", "Value"), gage.type_one(values, reference, tolerance, percent).items())


@family.function(
    matrix("Data", "The readings, in any layout. Blanks are missing readings.", blanks=True),
    *_SPECIFICATION,
    example=(EXAMPLE_X, 0, 12),
)
def CapabilityPearson(data: Floats, lsl: float | None, usl: float | None, target: float | None) -> Table:
    """Clements' capability indices, from the Pearson curve with the data's four moments.

    A table: Index, Value. Rows Cp, Cpk, Cpl, Cpu, Cr, K, then the curve's 0.135%, 50% and 99.865% points
    Lp, Median and Up. It needs a hundred readings or more to be steady. A curve that ends inside the data,
    or passes a limit that too many readings fail, gives #NUM!.
    """
    indices = curves.pearson_capability(data, lsl, usl, target)
    gap = no_value("This index needs the other specification limit.")
    return Table({"Index": list(indices), "Value": Gaps(list(indices.values()), gap)})
