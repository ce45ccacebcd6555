from types import SimpleNamespace

import numpy as np
import pytest
from loci.simulate import random_reference, random_variants, simulate
from reads.read_oracle import samtools
from safetensors.numpy import load_file


@pytest.fixture(scope="session")
def simulated(tmp_path_factory):
    """A small genome, its variants, and the same reads of every odd form as a BAM and as a CRAM."""
    folder = tmp_path_factory.mktemp("simulated")
    fasta = random_reference(folder / "genome.fa", {"chr1": 18_000, "chr2": 3_000, "chrM": 700})
    vcf = random_variants(folder / "variants.vcf", fasta)
    bam, cram = simulate(folder / "reads.bam", fasta, vcf, depth=20), folder / "reads.cram"
    samtools("view", "-C", "-T", fasta, "--output-fmt-option", "seqs_per_slice=1000", "-o", cram, bam)
    samtools("index", cram)
    return SimpleNamespace(fasta=fasta, vcf=vcf, bam=bam, cram=cram)


@pytest.fixture
def export(aliquot, tmp_path):
    """Exports into a new folder, and gives each tensor, `index` too, with the rows of all splits in source order."""

    def run(*args):
        run.folder = tmp_path / f"out{len(list(tmp_path.glob('out*')))}"
        run.printed = aliquot("export", *args, "--out", run.folder)
        shards = [load_file(path) for path in run.folder.glob("*/*.safetensors")]
        tensors = {name: np.concatenate([shard[name] for shard in shards]) for name in shards[0]}
        return {name: tensor[np.argsort(tensors["index"])] for name, tensor in tensors.items()}

    return run
