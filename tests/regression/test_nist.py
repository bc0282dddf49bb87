import pytest

from tests.regression import nist
from tests.support import data_file


def test_every_file_is_used():
    names = {path.stem for path in data_file("nist").glob("*/*.dat")}
    assert names == {*nist.LINEAR, *nist.ANOVA, *nist.UNIVARIATE, *nist.NONLINEAR}


@pytest.mark.parametrize("name", nist.LINEAR)
def test_linear(name):
    assert min(nist.linear_digits(name)) >= (7 if name == "Filip" else 12)


@pytest.mark.parametrize("name", [name for name in nist.LINEAR if name not in ("NoInt1", "Longley")])
def test_polynomial(name):
    assert min(nist.linear_digits(name, polynomial=True)) >= 9


@pytest.mark.parametrize("start", [1, 2])
@pytest.mark.parametrize("name", nist.NONLINEAR)
def test_nonlinear(name, start):
    assert min(nist.nonlinear_digits(name, start)) >= 9


@pytest.mark.parametrize("name", nist.ANOVA)
def test_anova_is_as_good_as_exact_arithmetic(name):
    ours, best = nist.anova_digits(name)
    assert ours >= min(best, 14) - 0.05


@pytest.mark.parametrize("name", nist.UNIVARIATE)
def test_univariate_is_as_good_as_exact_arithmetic(name):
    for ours, best in nist.univariate_digits(name):
        assert ours >= min(best, 14) - 0.05
