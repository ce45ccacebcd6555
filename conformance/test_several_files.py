"""Several files give what the same records give in one file. Those of cells are in cells/."""

import gzip
import json
import subprocess
import sys
from itertools import pairwise

import pandas as pd
import pysam
import pytest


def thirds(items):
    cuts = [0, len(items) // 7, len(items) // 2, len(items)]
    return [items[start:end] for start, end in pairwise(cuts)]


def molecules(samples, folder):
    whole = samples / "synthetic-molecules.csv"
    first, second, third = thirds(pd.read_csv(whole, dtype=str))
    first.to_csv(folder / "a.csv", index=False)
    second[second.columns[::-1]].to_csv(folder / "b.tsv", sep="\t", index=False)
    third.to_csv(folder / "c.csv.gz", index=False)
    return whole, ["a.csv", "b.tsv", "c.csv.gz"], []


def sequences(samples, folder):
    whole = samples / "synthetic-sequences.fasta"
    first, second, third = ("".join(f">{one}" for one in part) for part in thirds(whole.read_text().split(">")[1:]))
    (folder / "a.fa").write_text(first.rstrip())
    (folder / "b.fa.gz").write_bytes(gzip.compress(second.encode()))
    with pysam.BGZFile(str(folder / "c.fa.gz"), "wb") as file:
        file.write(third.encode())
    return whole, ["a.fa", "b.fa.gz", "c.fa.gz"], ["--no-fai"]


def reads(samples, folder):
    whole, reference = samples / "synthetic-reads.bam", str(samples / "synthetic-reference.fasta")
    modes = {"a.bam": "wb", "b.sam": "wh", "c.cram": "wc"}
    with pysam.AlignmentFile(whole) as source:
        for (name, mode), part in zip(modes.items(), thirds(list(source)), strict=True):
            with pysam.AlignmentFile(folder / name, mode, template=source, reference_filename=reference) as file:
                for read in part:
                    file.write(read)
    return whole, list(modes), ["--reference", reference]


@pytest.mark.parametrize("make", [molecules, sequences, reads])
def test_the_split_audit_and_tensors_are_those_of_one_file(aliquot, samples, tmp_path, make):
    whole, names, flags = make(samples, tmp_path)
    flags += ["--method", "leak-free", "--audit"]
    one, several = tmp_path / "one", tmp_path / "several"
    aliquot("export", whole, *flags, "--out", one)
    aliquot("export", *(tmp_path / name for name in names), *flags, "--out", several)

    manifests = [json.loads((bundle / "manifest.json").read_text()) for bundle in (one, several)]
    for key in ["tensors", "labels", "dropped", "leakage", "verdict"]:
        assert manifests[0][key] == manifests[1][key]
    assert [file["name"] for file in [manifests[1]["source"], *manifests[1]["inputs"]]][:3] == names
    audits = [(bundle / "README.md").read_text().split("## Audit")[1].split("##")[0] for bundle in (one, several)]
    assert audits[0] == audits[1]

    file_of = [
        name for name, part in zip(names, thirds(range(manifests[0]["source"]["records"])), strict=True) for _ in part
    ]
    shards = sorted(path.relative_to(one) for path in one.glob("*/*.safetensors"))
    assert len(shards) >= 3
    for shard in shards:
        assert (one / shard).read_bytes() == (several / shard).read_bytes()
        ours, theirs = (pd.read_parquet(bundle / shard.with_suffix(".parquet")) for bundle in (several, one))
        pd.testing.assert_frame_equal(ours.drop(columns="file"), theirs)
        # Unmapped reads are no records, so the thirds of a BAM are not those of its records.
        if make is not reads:
            assert list(ours["file"]) == [file_of[index] for index in ours["index"]]


@pytest.mark.thorough
def test_native_output_is_audited_from_its_folder_and_the_steps_give_the_same_bundle(aliquot, samples, tmp_path):
    native = tmp_path / "native"
    made = aliquot("export", samples / "synthetic-reads.bam", "--audit", "--format", "native", "--out", native)
    audit = aliquot("audit", native)
    assert (audit["sizes"], audit["leakage"]) == (made["sizes"], made["leakage"])

    aliquot("export", native, "--method", "column", "--out", tmp_path / "at-once")
    run = ["run", tmp_path / "at-once", "--source", native, "--out", tmp_path / "in-steps", "--step"]
    aliquot(*run, "plan", "--tasks", 1)
    for step in ["search", "encode"]:
        aliquot(*run, step, "--task", 0)
    assert aliquot(*run, "finish")["identical"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no ulimit")
@pytest.mark.parametrize(
    ("ending", "text"),
    [
        ("csv", "smiles,y\nCCO,{}\n"),
        ("fq.gz", "@r{}x\nACGT\n+\nIIII\n"),
        ("sam", "@SQ\tSN:c\tLN:99\nr{}x\t0\tc\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\n"),
    ],
    ids=lambda value: value.split("\n")[0][:5],
)
@pytest.mark.thorough
def test_a_thousand_files_need_few_descriptors(aliquot, tmp_path, ending, text):
    (tmp_path / "many").mkdir()
    for i in range(1000):
        content = text.format(i).encode()
        (tmp_path / f"many/{i}.{ending}").write_bytes(gzip.compress(content) if ending.endswith("gz") else content)
    command = ["sh", "-c", 'ulimit -n 128 && exec "$@"', "sh", *aliquot.command, "export", "many", "--out", "out"]
    result = subprocess.run(command, cwd=tmp_path, env=aliquot.env, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    rows = pd.concat(map(pd.read_parquet, tmp_path.glob("out/*/*.parquet"))).sort_values("index")
    assert list(rows["file"]) == [f"{i}.{ending}" for i in range(1000)]
