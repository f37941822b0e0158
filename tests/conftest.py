import os
import shutil

import pytest
from hypothesis import HealthCheck, settings

from tests.support.data_sets import data_folder
from tests.support.evidence import Evidence
from xlfatigue.sheet import recent

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "evidence" in item.fixturenames:
            item.add_marker("evidence")


@pytest.fixture(scope="session")
def shared():
    """The folder of published data sets, which the project may check against but not ship."""
    folder = data_folder()
    if not folder.is_dir():
        stop = pytest.fail if os.environ.get("XLFATIGUE_DATA") else pytest.skip
        stop(f"the published data sets are not in {folder}: name their folder in XLFATIGUE_DATA")
    return folder


@pytest.fixture(scope="session")
def need():
    """need("soffice") gives a program's path. Without it the test skips, or fails in .ci/run."""

    def find(program):
        path = shutil.which(program)
        if path is None:
            stop = pytest.fail if os.environ.get("XLFATIGUE_REQUIRE_TOOLS") else pytest.skip
            stop(f"{program} is not installed")
        return path

    return find


@pytest.fixture(autouse=True)
def _fresh_fits():
    recent.forget()


@pytest.fixture
def evidence(request):
    return Evidence(request.node.user_properties)
