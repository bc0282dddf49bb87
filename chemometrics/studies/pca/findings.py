"""What a PCA concludes."""

from chemometrics.core.arrays import counted
from chemometrics.studies.findings import Finding, Weight
from chemometrics.studies.pca.result import PcaResult


def explained(result: PcaResult) -> Finding:
    """How much of X the components hold."""
    return Finding(
        "explained",
        Weight.GOOD,
        f"With {counted(result.counts.used, 'component')} the model explains {result.calibration.share:.1%} "
        f"of the variation, and predicts {result.validation.share:.1%} of that in samples left out.",
    )
