"""Every setting. To add one, declare it here, list it in its kind, and read it in the study."""

from dataclasses import replace

from chemometrics.studies.declared.forms import Outline, Repeated, Setting
from chemometrics.studies.declared.values import (
    Cell,
    Choice,
    Coded,
    Number,
    Rate,
    Significance,
    Text,
    Whole,
    WordOrNumber,
)


def _has_several_responses(outline: Outline) -> bool:
    return len(outline.responses) > 1


ALPHA = Setting("Alpha", Significance(), 0.05, "0.05 gives 95% limits.", name="Alpha").with_flag(
    "--alpha", "significance level; default 0.05"
)

# Models

COMPONENTS = Setting[int | None](
    "Components", Whole(1, 999), None, "From 1 to {most}. Blank follows Suggested.", name="Components"
).with_flag("--pc", "components; default: by cross-validation", "N")

ORTHOGONAL_COMPONENTS = replace(
    COMPONENTS, hint="From 1 to {most}, counting the orthogonal ones only. Blank follows Suggested."
).with_flag("--pc", "orthogonal components; default: by cross-validation", "N")

CLASS_COMPONENTS = replace(
    COMPONENTS, hint="Blank chooses them by the samples left out.", repeated=Repeated.BY_CLASS
)

REGRESSION_METHOD = Setting(
    "Method",
    Choice("pls", "pcr", "simpls"),
    "pls",
    "pcr regresses on the principal components; simpls differs from pls only for several responses.",
    name="Method",
).with_flag("--method", "how the components are found; default pls")

SIMCA_METHOD = Setting(
    "Method",
    Choice("ddcv", "dd", "ddrobust"),
    "ddcv",
    "ddcv sets the limits by samples left out; dd and ddrobust by the fit, which rejects more.",
    name="Method",
).with_flag("--method", "how the limits are set; default ddcv")

LINEAR = "linear"
AUTO_METHOD = Setting(
    "Method",
    Choice("full", LINEAR),
    "full",
    "full tries curved models too; linear always exports as plain formulas.",
    name="Method",
).with_flag("--method", "linear keeps to linear members, which always export as formulas; default full")
PRIORS = Setting(
    "Priors",
    Choice("proportional", "equal"),
    "proportional",
    "equal finds more of a small class.",
    name="Priors",
    has_cell=lambda outline: not outline.responses,
).with_flag("--priors", "for classes; equal finds more of a small one")

PREPROCESSING = Setting(
    "Preprocessing",
    Text(),
    "none",
    "Join with +: {steps}.",
    name="Steps",
    suggestions=("none", "snv", "msc", "d1", "d2", "snv+d1", "snv+detrend", "log"),
    card_label="Steps",
).with_flag("--preprocess", "such as snv+d1; see: chemometrics functions Preprocess", "STEPS")

FIRST_STEPS = ("fill", "absorbance", "log", "splice", "baseline")
BEFORE_THE_SEARCH = replace(
    PREPROCESSING,
    hint=f"Usually none. Before the search, you may ask for {', '.join(FIRST_STEPS)}.",
    suggestions=("none", *FIRST_STEPS),
).with_flag("--preprocess", f"steps before the search: {', '.join(FIRST_STEPS)}", "STEPS")
WINDOW = Setting[int | None](
    "Window", Whole(1, 9999), None, "Points in smooth, d1 and d2; odd.", name="Window"
).with_flag("--window", "points in smoothing and derivatives; default 11", "N")

RANGES = Setting(
    "Ranges",
    Text(),
    "",
    "The variables to use, such as 1200:1500, 2000:2300. Blank is all.",
    name="Ranges",
    is_text=True,
    blank_on_card="all",
).with_flag("--ranges", 'the variables to use at first, such as "1200:1500, 2000:2300"', "TEXT")

SCALING = Setting[int | None](
    "Scaling",
    Coded(
        0,
        4,
        codes={"centre": 1, "center": 1, "auto": 3, "pareto": 4, "none": 0},
        meanings={0: "none", 1: "centred", 2: "divided by the deviation", 3: "autoscaled", 4: "Pareto"},
    ),
    None,
    "1 centre, 3 autoscale, 4 Pareto, 0 none.",
    name="Scaling",
    suggestions=(1, 3, 4, 0),
).with_flag("--scale", "default: centre spectra, autoscale other data")

# Its flag may name a column instead, so the selection of columns fills this cell.
FOLDS = Setting[int | None](
    "Folds",
    Whole(2, 10**6),
    None,
    "Blank leaves out one sample at a time. Rows of one name stay together.",
    name="Folds",
    has_cell=lambda outline: not outline.has_fold_column,
    blank_on_card="one sample at a time",
)

# One flag serves these three, so the selection of columns fills their cells too.
NEEDED_ERROR = Setting[float | None](
    "Needed error",
    Number(0),
    None,
    "The largest RMSEP that your purpose allows, in the response's unit. Blank judges by RPD.",
    name="NeededError",
    has_cell=lambda outline: bool(outline.responses),
    repeated=Repeated.BY_RESPONSE,
)

NEEDED_SENSITIVITY = Setting[float | None](
    "Needed sensitivity",
    Rate(),
    None,
    "The % of its own samples that each class must accept. Blank asks for the usual.",
    name="NeededSensitivity",
    has_cell=lambda outline: not outline.responses,
)

NEEDED_SPECIFICITY = replace(
    NEEDED_SENSITIVITY,
    label="Needed specificity",
    hint="The % of any other class's samples that it must reject. Blank asks for the usual.",
    name="NeededSpecificity",
)

# Processes

OF_READINGS = READINGS, AUTOCORRELATED = "readings", "autocorrelated"
LANEY = "laney-"

CHART = Setting(
    "Chart",
    Choice(*OF_READINGS, "p", "np", "c", "u", f"{LANEY}p", f"{LANEY}u"),
    READINGS,
    "Readings, or counts for a p, np, c or u chart. A finding says when another would suit better.",
).with_flag("--chart", "chart counts of defectives or defects, or readings that follow one another")

CHART_OF_READINGS = Setting(
    "Chart", Choice(*OF_READINGS), READINGS, "autocorrelated allows for readings that follow one another."
).with_flag("--chart", "autocorrelated allows for readings that follow one another")

KNOWN_CENTRE = Setting[float | None](
    "Known centre", Number(), None, "Empty takes it from the study. For counts, the fraction or the rate."
).with_flag("--centre", "the process's known centre, in place of the study's")

KNOWN_SIGMA = Setting[float | None](
    "Known sigma", Number(0), None, "Of one reading. Empty takes it from the study."
).with_flag("--sigma", "the known standard deviation of one reading")

LIMITS_AT = Setting("Limits at", Number(0), 3.0, "Standard errors from the centre.", name="Multiple")

RULES = Setting(
    "Rules",
    Text(),
    "western electric",
    "western electric, nelson, or some of Nelson's, as 1,2,5. The limits always count.",
    suggestions=("western electric", "nelson"),
    is_text=True,
).with_flag("--rules", 'run rules: "western electric" (default), nelson, or some, as 1,2,5', "RULES")

LOWER_LIMIT = Setting[float | None](
    "Lower limit", Number(), None, "Leave it empty if there is none.", name="LowerSpec"
).with_flag("--lsl", "lower specification limit", question="The lower specification limit, if there is one:")

UPPER_LIMIT = Setting[float | None]("Upper limit", Number(), None, "", name="UpperSpec").with_flag(
    "--usl", "upper one", question="The upper one, if there is one:"
)

TARGET = Setting[float | None]("Target", Number(), None, "Empty means midway.", name="Target").with_flag(
    "--target", "nominal value"
)

INDICES_FROM = Setting("Indices from", Choice("all", "study"), "all", "all counts the monitored rows too.")

NEEDED_INDEX = Setting(
    "Needed index", Number(0, 10), 1.33, "What the lower confidence limit must reach.", name="NeededIndex"
).with_flag("--needed", "the capability index that you need; default 1.33")

DISTRIBUTION = Setting(
    "Distribution",
    Choice("normal", "lognormal", "weibull", "right-skewed", "left-skewed"),
    "normal",
    "The curve whose indices are shown. A Yes must hold under any that fits.",
).with_flag("--distribution", "the curve that is fitted to the readings")

NESTED = "nested"

GAGE_METHOD = Setting(
    "Gage method",
    Choice("anova", "range", NESTED),
    "anova",
    "range is the average and range method; nested, for operators who each had parts of their own.",
).with_flag("--method", "nested, if each operator had other parts under the same names")

TOLERANCE = Setting[float | None](
    "Tolerance", Number(0), None, "The width of the specification, if there is one."
).with_flag(
    "--tolerance",
    "the width of the specification",
    "WIDTH",
    question="The width of the specification, if there is one:",
)

NEEDED_AGREEMENT = Setting(
    "Needed agreement", Rate(), 0.9, "The share of the parts that each appraiser must always judge rightly."
).with_flag("--needed", "the % of the parts that each appraiser must always judge rightly; default 90")

PROCESS_ALPHA = replace(
    ALPHA, default=0.01, hint="The share of a normal process's rows that may alarm."
).with_flag("--alpha", "the share of normal rows that may alarm; default 0.01")

ROW_SHOWN = Setting(
    "Row shown",
    Text(),
    "",
    "The name or number of the row whose contributions are drawn. Empty is the first alarm.",
)

# Experiments

MODEL = Setting(
    "Model",
    Text(),
    "",
    "Blank is the fullest that the runs allow. Or choose terms, as A+B+A*B+A^2.",
    suggestions=(
        "linear",
        "interactions",
        "quadratic",
        "full",
        "mixture linear",
        "mixture quadratic",
        "mixture special cubic",
        "mixture cubic",
    ),
).with_flag("--model", "such as linear, quadratic or A+B+A*B; default: what the runs allow", "TERMS")

CHARTS_OF = Setting(
    "Charts of",
    Whole(1, 999),
    1,
    "Which response the charts and figures show: 1 is the first on the Data sheet.",
    has_cell=_has_several_responses,
)

GOAL_WORDS = MAXIMUM, MINIMUM, NO_GOAL = "maximum", "minimum", "none"

GOAL = Setting[Cell](
    "Goal",
    WordOrNumber(GOAL_WORDS, "a target number"),
    MAXIMUM,
    "Maximum, minimum, a target number, or none.",
    suggestions=GOAL_WORDS,
    repeated=Repeated.BY_RESPONSE_NUMBER,
)

LOW = Setting[float | None](
    "Low",
    Number(),
    None,
    "The low end of its desirability. Blank is the lowest seen.",
    has_cell=_has_several_responses,
    repeated=Repeated.BY_RESPONSE_NUMBER,
)

HIGH = replace(LOW, label="High", hint="The high end. Blank is the highest seen.")
