"""What a model's own decision means for whatever is later built on it."""

from chemometrics.handover.stored import Model
from chemometrics.studies.decision import Answer
from chemometrics.studies.findings import Finding, Weight


def inherited(model: Model, if_undecided: Weight) -> Finding | None:
    """Nothing, if it was Yes. A model of format 1 has no decision."""
    if model.answer is Answer.YES:
        return None
    if model.answer is None:
        sentence = "The model was exported without a decision on whether it is fit for use."
        return Finding("undecided-model", if_undecided, sentence, "Refresh its report, and export it again.")
    weight = Weight.FAULT if model.answer is Answer.NO else Weight.DOUBT
    sentence = f"The model's own decision was {model.answer.value}."
    return Finding(
        "doubted-model", weight, sentence, "Its Card says why. Settle that in its report.", is_cause=True
    )
