"""The release workflow, as far as it can be checked without GitHub."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from ruamel.yaml import YAML

from xlfatigue import __version__

ROOT = Path(__file__).parents[2]
WORKFLOW = ROOT / ".github" / "workflows" / "release.yml"


def test_it_follows_githubs_schema_and_a_misspelt_one_does_not(tmp_path):
    misspelt = tmp_path / "misspelt.yml"
    misspelt.write_text(WORKFLOW.read_text().replace("runs-on", "run-on"))
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema=vendor.github-workflows"]
    done = subprocess.run([*check, WORKFLOW, misspelt], capture_output=True, text=True)
    assert done.returncode == 1
    assert "misspelt.yml::$.jobs.build" in done.stdout
    assert "release.yml" not in done.stdout


@pytest.mark.skipif(sys.platform == "win32", reason="the step is a bash script")
@pytest.mark.parametrize(("tag", "status"), [(f"v{__version__}", 0), ("v0.0.0", 1)])
def test_a_tag_must_be_the_version(need, tag, status):
    steps = YAML(typ="safe").load(WORKFLOW)["jobs"]["build"]["steps"]
    (script,) = (step["run"] for step in steps if "the tag" in step.get("name", ""))
    path = os.pathsep.join([str(Path(sys.executable).parent), os.defpath])
    variables = {"PATH": path, "GITHUB_REF_NAME": tag}
    done = subprocess.run([need("bash"), "-ec", script], cwd=ROOT, env=variables)
    assert done.returncode == status


def test_the_setup_program_builds_with_no_library_installed():
    done = subprocess.run([sys.executable, "-S", "-m", "installer", "--help"], cwd=ROOT)
    assert done.returncode == 0


def test_no_release_is_drafted_before_the_setup_program_has_run_on_windows():
    jobs = YAML(typ="safe").load(WORKFLOW)["jobs"]
    assert "windows" in jobs["release"]["needs"]
    assert jobs["windows"]["runs-on"].startswith("windows")
