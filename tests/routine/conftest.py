import pytest

from tests.routine.lab import exported


@pytest.fixture(scope="session")
def model(tmp_path_factory):
    """Of fat. No test alters it."""
    return exported(tmp_path_factory.mktemp("fat"))
