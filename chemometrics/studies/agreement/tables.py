"""The tables of an agreement study."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import counted
from chemometrics.core.labels import label_key
from chemometrics.quality.agreement import Compared, agreement_table
from chemometrics.studies.agreement.findings import ALPHA, GOOD_KAPPA
from chemometrics.studies.agreement.result import AgreementResult
from chemometrics.studies.declared.roles import EXCLUDE, OPERATOR, PART, ROLE, STANDARD, STUDY, VALUE
from chemometrics.studies.given import Room
from chemometrics.studies.tables import Column, Columns, Headline, Holds, Tables, columns_of


@dataclass(frozen=True)
class Bars:
    """A percentage for each appraiser, with its confidence limits."""

    percent: Column
    lower: Column
    upper: Column


@dataclass(frozen=True)
class AgreementDrawn:
    """The columns of its charts."""

    appraisers: Column
    within: Bars
    with_standard: Bars


def tabulate(result: AgreementResult) -> Tables[AgreementDrawn]:
    """Lay the result out."""
    appraisers = result.judgements.appraisers
    table = agreement_table(result.agreements, ALPHA)

    def bars(key: str, start: int) -> Bars:
        rows = slice(start, start + len(appraisers))
        return Bars(*(Column(f"{key}: {name}", table[name][rows]) for name in ("Percent", "Lower", "Upper")))

    drawn = AgreementDrawn(
        Column("Appraiser", appraisers), bars("Within", 0), bars("Right", len(appraisers) + 1)
    )
    return Tables(
        headlines=_headlines(result),
        sections=[columns_of(table)],
        samples=_by_row(result),
        plots=[drawn.appraisers, *vars(drawn.within).values(), *vars(drawn.with_standard).values()],
        drawn=drawn,
        room=Room(classes=len(appraisers)),
    )


def _headlines(result: AgreementResult) -> list[Headline]:
    judgements = result.judgements
    size = f"{counted(len(judgements.parts), 'part')}, {counted(len(judgements.appraisers), 'appraiser')}"
    headlines = [Headline("Judgements", int(judgements.counts.sum()), size)]
    for compared, label, about in (
        (Compared.WITHIN, "within", "Parts that an appraiser judges alike each time; the worst appraiser"),
        (Compared.BETWEEN, "between", "Parts on which all the judgements agree"),
        (Compared.STANDARD, "with standard", "Parts that an appraiser always judges rightly; the worst one"),
    ):
        lines = result.of(compared)
        share = min((one.share for one in lines), default=np.nan)
        kappa = float(np.fmin.reduce([np.nan, *(one.kappa for one in lines)]))
        headlines.append(Headline(f"% {label}", 100 * share, about))
        headlines.append(Headline(f"Kappa {label}", kappa, f"Agreement beyond chance; {GOOD_KAPPA} is good"))
    return headlines


def _by_row(result: AgreementResult) -> Columns:
    judgements = result.judgements
    truths = {
        label_key(part): judgements.categories[truth]
        for part, truth in zip(judgements.parts, judgements.truths, strict=True)
        if truth >= 0
    }
    is_split = (judgements.counts.sum(axis=1) > 0).sum(axis=1) > 1
    disputed = {label_key(part) for part in np.array(judgements.parts, object)[is_split]}
    standards = [truths.get(label_key(part), "") for part in result.parts]
    signals = []
    for part, rating, standard, in_use in zip(
        result.parts, result.ratings, standards, result.in_use, strict=True
    ):
        if not (in_use and rating):
            signals.append("")
        elif standard:
            signals.append("" if label_key(rating) == label_key(standard) else "Differs from the standard")
        else:
            signals.append("The judgements of this part differ" if label_key(part) in disputed else "")
    roles = np.where(result.in_use, STUDY, EXCLUDE)
    return [
        Column(PART, result.parts),
        Column(OPERATOR, result.appraisers),
        Column(ROLE, np.where(result.records.has_content, roles, "")),
        Column(VALUE, result.ratings),
        Column(STANDARD, standards),
        Column("Signal", signals, Holds.SIGNALS),
    ]
