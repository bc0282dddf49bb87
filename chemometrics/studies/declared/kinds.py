"""Every kind of report."""

from dataclasses import replace

from chemometrics.studies.declared import options, settings
from chemometrics.studies.declared.forms import Face, Kind, Question
from chemometrics.studies.declared.roles import (
    BLOCK,
    CALIBRATION,
    CLASS,
    FOLD,
    MONITOR,
    OPERATOR,
    PART,
    PREDICT,
    ROLE,
    RUN,
    RUN_ROLE,
    SAMPLE,
    SCAN_OF,
    STAGE,
    STANDARD,
    STUDY,
    TEST,
)

_LIVE = "Every sheet follows the yellow cells, and the table and roles on the Data sheet."
_MODEL_EXAMPLE = "--pc 4 --preprocess snv --test 21-25"
_MODEL_COLUMNS = (options.NAMES, options.IGNORE, options.TEST_ROWS, options.X, options.FOLDS, options.GAPS)
_MODEL_SETTINGS = (
    settings.PREPROCESSING,
    settings.WINDOW,
    settings.RANGES,
    settings.SCALING,
    settings.FOLDS,
    settings.ALPHA,
)
_NEEDED_RATES = (settings.NEEDED_SENSITIVITY, settings.NEEDED_SPECIFICITY)
_NEEDS = (settings.NEEDED_ERROR, *_NEEDED_RATES)
IS_IT_FIT = Question(
    "Is this model fit for use?",
    yes="This model is fit for use.",
    unsure="This model has not been shown to be fit for use.",
    no="This model is not fit for use.",
)

PCA = Kind(
    name="pca",
    title="Principal component analysis",
    purpose="principal components: scores, loadings and outliers",
    note=_LIVE,
    study="pca",
    roles=(CALIBRATION, TEST, PREDICT),
    labels=(ROLE, SAMPLE, SCAN_OF, CLASS, FOLD),
    selecting=(options.CLASSES, *_MODEL_COLUMNS),
    settings=(settings.COMPONENTS, *_MODEL_SETTINGS),
    question=Question(
        "Are these samples of one population?",
        yes="The samples are of one population.",
        unsure="The samples have not been shown to be of one population.",
        no="The samples are not of one population.",
    ),
    button=Face(
        "PCA",
        "ChartTypeXYScatterInsertGallery",
        "Map the selected samples: scores, loadings and outliers.",
        _MODEL_EXAMPLE,
    ),
    may_hold_spectra=True,
)

PLS = Kind(
    name="pls",
    title="PLS calibration",
    purpose="a calibration, or discriminant analysis if --y holds classes",
    note=_LIVE,
    study="calibration",
    study_of_classes="discriminant",
    roles=PCA.roles,
    labels=PCA.labels,
    selecting=(
        options.Y.worded("what to predict", "Which column is to be predicted? Separate several with commas."),
        *PCA.selecting,
        options.NEEDED,
    ),
    settings=(settings.COMPONENTS, settings.REGRESSION_METHOD, settings.PRIORS, *_MODEL_SETTINGS, *_NEEDS),
    question=IS_IT_FIT,
    button=Face(
        "PLS",
        "ChartInsert",
        "Calibrate one or more columns of the selected table on the others.",
        _MODEL_EXAMPLE,
    ),
    may_hold_spectra=True,
)

AUTO = replace(
    PLS,
    name="auto",
    title="Automatic calibration",
    purpose="a calibration that finds its own preprocessing, and averages the likeliest models",
    study="auto",
    study_of_classes="",
    settings=(
        settings.AUTO_METHOD,
        settings.BEFORE_THE_SEARCH,
        settings.RANGES,
        settings.FOLDS,
        settings.ALPHA,
        settings.NEEDED_ERROR,
    ),
    selecting=(
        *PLS.selecting[:-1],
        options.NEEDED.worded("the largest error that your purpose allows, for each response"),
    ),
    button=Face(
        "Auto Calibrate",
        "AutoFormat",
        "Calibrate one or more columns of the selected table on the others, with nothing to choose.",
        "--test 21-25 --needed 0.3",
    ),
)
OPLS = replace(
    PLS,
    name="opls",
    title="O-PLS calibration",
    purpose="the same, with the orthogonal variation set apart",
    settings=(settings.ORTHOGONAL_COMPONENTS, settings.PRIORS, *_MODEL_SETTINGS, *_NEEDS),
    button=Face(
        "O-PLS",
        "ChartTypeOtherInsertGallery",
        "A calibration with the unrelated variation set apart.",
        _MODEL_EXAMPLE,
    ),
)

SIMCA = Kind(
    name="simca",
    title="DD-SIMCA classification",
    purpose="a model of each class, which accepts or rejects samples",
    note=f"{_LIVE} A sample belongs to each class whose ratio is at most 1.",
    study="simca",
    roles=PCA.roles,
    labels=PCA.labels,
    selecting=(
        options.Y.worded("the same as --class"),
        options.CLASSES.worded(
            "the samples' classes",
            "Which column holds the classes? Leave this empty if all samples are of one.",
        ),
        *_MODEL_COLUMNS,
        options.NEEDED.worded("the sensitivity and the specificity that your purpose needs, in %"),
    ),
    settings=(settings.CLASS_COMPONENTS, settings.SIMCA_METHOD, *_MODEL_SETTINGS, *_NEEDED_RATES),
    question=IS_IT_FIT,
    button=Face(
        "SIMCA",
        "ChartTypePieInsertGallery",
        "Model each class of the selected samples, and classify new ones.",
        _MODEL_EXAMPLE,
    ),
    may_hold_spectra=True,
)

_PROCESS_COLUMNS = (
    options.Y.worded(
        "the readings; several if each row is a subgroup",
        "Which column holds the readings? Leave this empty if each row is a subgroup.",
    ),
    options.NAMES,
    options.IGNORE,
    options.TEST_ROWS.worded("later rows, which do not set the limits: 51-60, 3,8,12 or COLUMN=VALUE"),
    options.SUBGROUP,
)

CONTROL = Kind(
    name="control",
    title="Control charts",
    purpose="control charts with run rules",
    note="On the Data sheet, rows with the role study set the limits; type further ones to monitor under "
    "them.",
    study="control",
    roles=(STUDY, MONITOR),
    labels=(ROLE, SAMPLE, STAGE),
    selecting=(*_PROCESS_COLUMNS, options.STAGES, options.SIZES),
    settings=(
        settings.CHART,
        settings.LIMITS_AT,
        settings.RULES,
        settings.KNOWN_CENTRE,
        settings.KNOWN_SIGMA,
    ),
    question=Question(
        "Is the process stable?",
        yes="The process is stable.",
        unsure="The process has not been shown to be stable.",
        no="The process is not stable.",
    ),
    button=Face(
        "Control Chart",
        "ChartTypeLineInsertGallery",
        "Control charts of the selected readings, with run rules.",
        "--subgroup 5 --test 21-25 --stages Phase",
    ),
)

CAPABILITY = Kind(
    name="capability",
    title="Process capability",
    purpose="capability indices, with a histogram and control charts",
    note=CONTROL.note,
    study="capability",
    roles=CONTROL.roles,
    labels=(ROLE, SAMPLE),
    selecting=_PROCESS_COLUMNS,
    settings=(
        settings.LOWER_LIMIT,
        settings.UPPER_LIMIT,
        settings.TARGET,
        settings.INDICES_FROM,
        settings.ALPHA,
        settings.LIMITS_AT,
        settings.RULES,
        settings.NEEDED_INDEX,
        settings.DISTRIBUTION,
        settings.CHART_OF_READINGS,
    ),
    question=Question(
        "Is the process capable?",
        yes="The process is stable, and capable.",
        unsure="The process has not been shown to be capable.",
        no="The process cannot be relied on to meet its specification.",
    ),
    button=Face(
        "Capability",
        "ChartTypeColumnInsertGallery",
        "Cp, Cpk and a histogram of the selected readings.",
        "--subgroup 5 --test 21-25",
    ),
)

GAGE = Kind(
    name="gage",
    title="Gage study",
    purpose="a gage's repeatability and reproducibility",
    note="How much of the variation comes from measuring. The Details sheet has the components and the "
    "ANOVA.",
    study="gage",
    roles=(STUDY,),
    labels=(ROLE, PART, OPERATOR),
    keeps_order=False,
    selecting=(
        options.Y.worded(
            "the readings; several if each trial has a column",
            "Which column holds the readings? If unsure, leave this empty.",
        ),
        options.IGNORE,
        options.PARTS,
        options.OPERATORS,
        options.TOLERANCE_FROM,
        options.TOLERANCE_TO,
        options.STANDARD,
    ),
    settings=(settings.GAGE_METHOD, settings.TOLERANCE),
    question=Question(
        "Is the gage acceptable?",
        yes="The gage is acceptable.",
        unsure="The gage has not been shown to be acceptable.",
        no="The gage is not acceptable.",
    ),
    button=Face(
        "Gage Study",
        "ChartTypeBarInsertGallery",
        "Repeatability and reproducibility, from the selected parts, operators and readings.",
        "--part Piece --operator Analyst",
    ),
)

AGREEMENT = replace(
    GAGE,
    name="agreement",
    title="Attribute agreement",
    purpose="how well appraisers' judgements, such as pass or fail, agree",
    note="Whether the appraisers agree with themselves, each other and the standard. Details has each one.",
    study="agreement",
    labels=(*GAGE.labels, STANDARD),
    may_hold_words=True,
    selecting=(
        options.Y.worded(
            "the judgements; several if each trial has a column",
            "Which column holds the judgements? If unsure, leave this empty.",
        ),
        options.IGNORE,
        options.PARTS,
        options.OPERATORS,
        options.STANDARD,
    ),
    settings=(settings.NEEDED_AGREEMENT,),
    question=Question(
        "Can these judgements be relied on?",
        yes="The judgements can be relied on.",
        unsure="The judgements have not been shown to be reliable.",
        no="The judgements cannot be relied on.",
    ),
    button=Face(
        "Agreement",
        "AcceptInvitation",
        "How well the selected pass or fail judgements agree, with each other and with a standard.",
        "--standard Truth",
    ),
)

MONITORING = Kind(
    name="monitor",
    title="Process monitoring",
    purpose="one watch over many variables of a process: T2 and Q in time, and what moved",
    note="On the Data sheet, rows with the role study are the normal period; type later ones under them.",
    study="monitor",
    roles=CONTROL.roles,
    labels=(ROLE, SAMPLE),
    selecting=(
        options.NAMES.worded("the rows' names or times"),
        options.IGNORE,
        options.TEST_ROWS.worded(
            "the later rows, after the normal period: 501-600 or COLUMN=VALUE",
            "Which rows come after the normal period, as 501-600? Leave this empty if none does.",
        ),
        options.X,
    ),
    settings=(
        settings.COMPONENTS,
        settings.PROCESS_ALPHA,
        settings.ROW_SHOWN,
        settings.PREPROCESSING,
        settings.WINDOW,
        settings.RANGES,
        settings.SCALING,
    ),
    question=Question(
        "Does the process run as in its normal period?",
        yes="The process runs as in its normal period.",
        unsure="The process has not been shown to run as in its normal period.",
        no="The process does not run as it normally does.",
    ),
    button=Face(
        "Monitor Process",
        "ChartTypeLineInsertGallery",
        "Watch all the selected variables of a process at once, and see which of them moved.",
        "--pc 4 --alpha 0.05",
    ),
    may_hold_spectra=True,
)

DESIGN = Kind(
    name="design",
    title="Designed experiment",
    purpose="the effects, model and best settings of an experiment already run",
    note="Type each run's responses on the Data sheet. The Details sheet has every effect and the ANOVA.",
    study="experiment",
    roles=(RUN_ROLE,),
    labels=(ROLE, RUN, BLOCK),
    keeps_order=False,
    may_hold_words=True,
    selecting=(
        options.Y.worded(
            "the responses; default: the last columns of numbers",
            "Which columns are the responses? Separate several with commas.",
        ),
        options.X.worded("the factors; default: the others. --labels makes numbers name levels"),
        options.IGNORE,
        options.BLOCKS,
        options.NAMES.worded("the runs' names"),
        options.GOALS,
    ),
    settings=(settings.ALPHA, settings.MODEL, settings.CHARTS_OF, settings.GOAL, settings.LOW, settings.HIGH),
    button=Face(
        "Analyse Experiment",
        "ChartTypeAreaInsertGallery",
        "Effects, contours and the best settings of the selected runs.",
        "--goal minimum --blocks Day",
    ),
)

_OF_PROCESSES = (CONTROL, MONITORING, CAPABILITY, GAGE, AGREEMENT)
KINDS = {kind.name: kind for kind in (PCA, AUTO, PLS, OPLS, SIMCA, *_OF_PROCESSES, DESIGN)}
