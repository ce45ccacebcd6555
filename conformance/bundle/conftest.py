import random

import pytest


@pytest.fixture(scope="session")
def genes(tmp_path_factory):
    """A FASTA of 600 DNA sequences of uneven length, and the sequences themselves."""
    chance = random.Random(1)
    sequences = ["".join(chance.choices("ACGT", k=chance.randint(5, 40))) for _ in range(600)]
    path = tmp_path_factory.mktemp("genes") / "genes.fasta"
    path.write_text("".join(f">g{i} label={int(i % 3 == 0)}\n{bases}\n" for i, bases in enumerate(sequences)))
    return path, sequences


@pytest.fixture(scope="session")
def contents():
    """Every file under a folder, by its relative path."""
    return lambda folder: {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }
