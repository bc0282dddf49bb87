import gc
import os

import pytest

# Test processes run side by side, and threads within each would only fight over the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
pytest.register_assert_rewrite("tests.reports.editing")
# A workbook is so many small objects that the garbage collector would otherwise run all the time.
gc.set_threshold(100_000)


def pytest_collection_finish():
    """The modules and the tests stay to the end, so the garbage collector need not look at them again."""
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def private_libreoffice(tmp_path_factory):
    """Even a plain `doctor` would otherwise create or lock the user's LibreOffice profile."""
    with pytest.MonkeyPatch.context() as patch:
        for name in ("UserInstallation", "UNO_SHARED_PACKAGES_CACHE"):
            patch.setenv(name, tmp_path_factory.mktemp(name).as_uri())
        yield
