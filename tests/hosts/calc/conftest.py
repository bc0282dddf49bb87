import os
from unittest import mock

import pytest

from chemometrics.cli import main
from tests.hosts.calc import office


@pytest.fixture(scope="session")
def libreoffice():
    if not office.is_available():
        refuse = pytest.fail if os.environ.get("CHEMOMETRICS_NEEDS_CALC") else pytest.skip
        refuse("LibreOffice Calc with python3-uno is not installed")


@pytest.fixture(scope="session")
def shared_profile(libreoffice, tmp_path_factory):
    """The variables of a profile that has the extension."""
    variables = office.private_variables(tmp_path_factory.mktemp("libreoffice"))
    with mock.patch.dict(os.environ, variables):
        assert main(["install", "--calc"]) == 0
    return variables


@pytest.fixture(scope="session")
def running(shared_profile):
    with office.running_calc(shared_profile) as calc:
        yield calc


@pytest.fixture
def calc(running):
    running.open()
    return running


@pytest.fixture
def installed(shared_profile, calc):
    """`soffice` has the extension, and starts at once: it hands its work to the running Calc."""
    with mock.patch.dict(os.environ, shared_profile):
        yield
