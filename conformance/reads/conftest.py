import random

import pysam
import pytest
from reads.read_oracle import samtools

HEADER = (
    "@HD\tVN:1.6\tSO:coordinate\n@SQ\tSN:1\tLN:200000\n@SQ\tSN:HLA-A*01:01\tLN:300\n@RG\tID:a\tSM:x\n@RG\tID:b\tSM:y\n"
)


@pytest.fixture(scope="package")
def forms(tmp_path_factory):
    """A folder with odd.sam, odd.bam and ref.fa: a few reads, each of a form that has broken some tool."""
    folder = tmp_path_factory.mktemp("forms")
    rng = random.Random(1)
    one, hla = ("".join(rng.choices("ACGT", k=length)) for length in (200_000, 300))
    (folder / "ref.fa").write_text(f">1\n{one[:50].lower()}{one[50:]}\n>HLA-A*01:01\n{hla}\n")
    long = "".join(f"{base}A" for base in one[1000:41000])
    tags = "XA:A:c\tXI:i:-70000\tXF:f:1.5\tXZ:Z:two words\tXH:H:1AE3\tXB:B:C,1,200\tXS:B:s,-300,2\tHP:i:2"
    lines = [
        f"pair\t99\t1\t11\t60\t2S8M\t=\t41\t43\tTT{one[10:18]}\tABCDEFGHIJ\tRG:Z:a\t{tags}",
        "iupac\t0\t1\t21\t30\t11M\t*\t0\t0\tRYKMSWBDHVN\tIIIIIIIIIII\tRG:Z:b\tHP:i:1",
        f"noquals\t16\t1\t31\t19\t3H7M\t*\t0\t0\t{one[30:37]}\t*",
        f"pair\t147\t1\t41\t60\t4M2I2M3D4M\t=\t11\t-43\t{one[40:44]}GG{one[44:46]}{one[49:53]}\tIIIIII!!~~II\tRG:Z:a",
        "pair\t355\t1\t101\t0\t10M\t=\t41\t0\t*\t*\tRG:Z:a",
        f"<b>splicé\t1024\t1\t201\t20\t5M100N5M\t*\t0\t0\t{one[200:205]}{one[305:310]}\tIIIIIIIIII",
        f"lonely\t73\t1\t501\t60\t5M\t=\t501\t0\t{one[500:505]}\tIIIII",
        "lonely\t133\t1\t501\t0\t*\t=\t501\t0\tACGTA\tIIIII",
        f"long\t0\t1\t1001\t60\t{'1M1I' * 40_000}\t*\t0\t0\t{long}\t{'5' * 80_000}",
        f"long\t2048\tHLA-A*01:01\t11\t60\t6M\t*\t0\t0\t{hla[10:16]}\tIIIIII",
        f"overhang\t512\tHLA-A*01:01\t298\t60\t6M\t*\t0\t0\t{hla[297:]}ACG\tIIIIII",
        "nowhere\t4\t*\t0\t0\t*\t*\t0\t0\tGATTACA\tIIIIIII",
    ]
    (folder / "odd.sam").write_text(HEADER + "".join(f"{line}\n" for line in lines), "utf-8")
    samtools("view", "--no-PG", "-b", "-o", folder / "odd.bam", folder / "odd.sam")
    pysam.index(str(folder / "odd.bam"))
    return folder


@pytest.fixture
def export(aliquot, tmp_path):
    """Exports into a new folder, and gives that folder."""

    def run(*args):
        folder = tmp_path / f"out{len(list(tmp_path.glob('out*')))}"
        run.printed = aliquot("export", *args, "--out", folder)
        return folder

    return run
