"""The roles of a table's rows, and the headings of its own columns."""

CALIBRATION, TEST, PREDICT = "calibration", "test", "predict"
STUDY, MONITOR = "study", "monitor"
RUN_ROLE = "run"
EXCLUDE = "exclude"

ROLE, SAMPLE, CLASS, FOLD = "Role", "Sample", "Class", "Fold"
SCAN_OF = "Scan of"  # the physical sample that a row is of
ROW_ORDER = "Row order"
LAST_ROLE = "Last role"  # when the report was made, which tells what an excluded row was
BOOKKEEPING = (ROW_ORDER, LAST_ROLE)
PART, OPERATOR, VALUE = "Part", "Operator", "Value"
STANDARD = "Standard"  # a part's true judgement
RUN, BLOCK = "Run", "Block"
STAGE = "Stage"
