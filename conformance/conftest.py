"""Runs the built command line, so that its results can be set beside those of independent tools."""

import importlib
import json
import os
import subprocess
import sys
import types
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).parent.parent


class Missing(types.ModuleType):
    """Stands in for a module that cannot be imported here, and skips whichever test uses it."""

    def __getattr__(self, name):
        if name.startswith(("_", "pytest")):
            raise AttributeError(name)
        pytest.skip(f"it needs {self.__name__}, which this system lacks", allow_module_level=True)


# Windows has neither.
for module in ["pysam", "pty"]:
    try:
        importlib.import_module(module)
    except ImportError:
        sys.modules[module] = Missing(module)


def pytest_runtest_setup(item):
    if item.get_closest_marker("thorough") and not os.environ.get("ALIQUOT_THOROUGH"):
        pytest.skip("it takes long: set ALIQUOT_THOROUGH=1, as CI does")


class Aliquot:
    def __init__(self, cache):
        self.command = ["node", str(ROOT / "dist/node/cli.js")]
        self.env = {**os.environ, "ALIQUOT_CACHE": str(cache), "ALIQUOT_OFFLINE": "1"}

    def run(self, *args):
        command = [*self.command, *map(str, args)]
        return subprocess.run(command, capture_output=True, text=True, env=self.env, timeout=900, check=False)

    def __call__(self, *args):
        """What a command that must succeed prints with --json."""
        result = self.run(*args, "--json")
        assert result.returncode == 0, result.stderr
        return json.loads(result.stdout)

    def error(self, *args, status=1):
        """The message of a command that must fail, cleanly."""
        result = self.run(*args)
        assert result.returncode == status, result.stdout + result.stderr
        assert "    at " not in result.stderr
        assert "fault in Aliquot" not in result.stderr, result.stderr
        return result.stderr


@pytest.fixture(scope="session")
def aliquot(tmp_path_factory):
    return Aliquot(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def split(aliquot, tmp_path):
    """Runs the split command, and gives each record's split."""

    def run(*args):
        aliquot("split", *args, "--out", tmp_path / "split.csv")
        return pd.read_csv(tmp_path / "split.csv")["split"].to_numpy()

    return run


@pytest.fixture(scope="session")
def samples():
    return ROOT / "resources/samples"


@pytest.fixture(scope="session")
def corpus():
    if not os.environ.get("ALIQUOT_CORPUS"):
        pytest.skip("it reads public files: set ALIQUOT_CORPUS to their folder")
    folder = Path(os.environ["ALIQUOT_CORPUS"]).resolve()
    assert folder.is_dir(), f"ALIQUOT_CORPUS names {folder}, which is no folder"
    return folder
