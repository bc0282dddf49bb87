"""The flags that tell how to take a user's columns and rows."""

from chemometrics.studies.declared.forms import Option
from chemometrics.studies.declared.values import Choice, Number

Y = Option("--y", "what to predict", takes_several=True)
X = Option("--x", "the variables: names, or stretches such as 1100:1600", takes_several=True)
IGNORE = Option("--ignore", "columns to leave out", takes_several=True)
NAMES = Option("--names", "the samples' names")
CLASSES = Option("--class", "the samples' classes", keyword="classes")
TEST_ROWS = Option("--test", "samples to keep out of the model: 51-60, 3,8,12 or COLUMN=VALUE", "ROWS")
FOLDS = Option("--folds", "folds of cross-validation, or labels that keep samples together", "N|COLUMN")
GAPS = Option("--gaps", "estimate missing values, or leave their samples out", values=Choice("fill", "drop"))
NEEDED = Option(
    "--needed",
    "the largest error that your purpose allows, for each response; for classes, the rates needed, in %",
    "VALUE",
    takes_several=True,
)

SUBGROUP = Option("--subgroup", "what groups the readings; 1 for individuals", "COLUMN|SIZE")
STAGES = Option("--stages", "each change in this column starts new limits")
SIZES = Option("--sizes", "the sizes of the samples that were counted", "COLUMN|SIZE")

PARTS = Option("--part", "the parts; default: by its heading")
OPERATORS = Option("--operator", "the operators; default: by its heading")
STANDARD = Option("--standard", "the parts' true judgements; default: by its heading")
TOLERANCE_FROM = Option("--lsl", "in place of --tolerance, the lower specification limit", "VALUE", Number())
TOLERANCE_TO = Option("--usl", "and the upper one", "VALUE", Number())

BLOCKS = Option("--blocks", "the runs' blocks; default: a column headed Block")
GOALS = Option(
    "--goal", "maximum (default), minimum, none or a target; one a response", "GOAL", takes_several=True
)
