"""The numbers of an agreement study."""

from dataclasses import dataclass

import numpy as np

from chemometrics.core.arrays import Objects
from chemometrics.core.errors import ChemometricsError
from chemometrics.quality.agreement import Agreement, Compared, Judgements
from chemometrics.studies.declared import settings
from chemometrics.studies.declared.roles import EXCLUDE, OPERATOR, PART, STANDARD, STUDY, VALUE
from chemometrics.studies.gage.result import read_labels
from chemometrics.studies.given import Given, check_room
from chemometrics.studies.records import Records


@dataclass(frozen=True, eq=False, kw_only=True)
class AgreementResult:
    """The arrays have an entry for each row of the table."""

    records: Records
    in_use: np.ndarray
    ratings: Objects
    parts: Objects
    appraisers: Objects
    judgements: Judgements
    agreements: list[Agreement]
    needed: float

    def of(self, compared: Compared) -> list[Agreement]:
        """Those that have parts. Against the standard, they are each appraiser's own."""
        lines = self.agreements[:-1]
        return [one for one in lines if one.compared is compared and one.parts]


def calculate(given: Given) -> AgreementResult:
    """Count who put which part where."""
    records = given.records
    in_use = records.roles([STUDY]) != EXCLUDE
    ratings = np.array(records.labels(records.column(VALUE), in_use), object)
    is_judged = in_use & (ratings != "")
    if not is_judged.any():
        raise ChemometricsError(f"No row with the role {STUDY} has a {VALUE}.")
    parts, appraisers = (read_labels(records, heading, is_judged) for heading in (PART, OPERATOR))
    standards = np.array(records.labels(records.find(STANDARD), is_judged), object)
    judgements = Judgements.of(*(labels[is_judged] for labels in (ratings, parts, appraisers, standards)))
    check_room("appraisers", len(judgements.appraisers), given.room.classes, exactly=True)
    agreements = judgements.agreements()
    if not any(one.parts for one in agreements):
        raise ChemometricsError("No part is judged twice, and none has a standard, so nothing can agree.")
    return AgreementResult(
        records=records,
        in_use=in_use,
        ratings=ratings,
        parts=parts,
        appraisers=appraisers,
        judgements=judgements,
        agreements=agreements,
        needed=given.settings[settings.NEEDED_AGREEMENT],
    )
