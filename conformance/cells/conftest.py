import pytest
from cells.annotated import write_every_form


@pytest.fixture(scope="session")
def every_form(tmp_path_factory):
    path = tmp_path_factory.mktemp("cells") / "every form é.h5ad"
    write_every_form(path)
    return path


@pytest.fixture
def export(aliquot, tmp_path):
    """Exports files with some flags, and gives the path of the result."""

    def run(*arguments, out="out"):
        aliquot("export", *arguments, "--out", tmp_path / out, "--threads", 1)
        return tmp_path / out

    return run
