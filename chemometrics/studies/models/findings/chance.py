"""What luck alone can give."""

from chemometrics.core.inference import t_critical
from chemometrics.studies.decision import Risks

FEWEST_TO_JUDGE = 20  # samples
_TRIES = 5  # the best of several numbers of components has more than one chance to be lucky


def beats_chance(q2: float, samples: int, risks: Risks) -> bool:
    """Whether Q2 exceeds the squared correlation that unrelated values seldom reach."""
    freedom = max(samples - 2, 1)
    t = t_critical(2 * risks.of_all_clear / _TRIES, freedom)
    return q2 > t**2 / (t**2 + freedom)
