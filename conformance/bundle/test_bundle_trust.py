"""The same bytes again, no half bundle, and nothing of the user's destroyed."""

import json
import shutil
import signal
import subprocess
import sys
import time

import pytest

FLAGS = ["--labels", "label", "--shard-records", "250"]
posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs POSIX signals and limits")


@pytest.fixture(scope="module")
def original(aliquot, genes, tmp_path_factory):
    out = tmp_path_factory.mktemp("original") / "bundle"
    aliquot("export", genes[0], "--out", out, *FLAGS, "--threads", 1)
    return out


@pytest.fixture
def copy(original, tmp_path):
    return shutil.copytree(original, tmp_path / "bundle")


def test_a_manifest_makes_the_same_bytes_with_other_threads(aliquot, genes, original, contents, tmp_path):
    out = tmp_path / "again"
    result = aliquot("run", original / "manifest.json", "--source", genes[0].parent, "--out", out, "--threads", 3)
    assert result["identical"]
    assert contents(out) == contents(original)


@pytest.mark.parametrize("wrap", [lambda recipe: recipe, lambda recipe: {"project": 1, "recipe": recipe}])
def test_a_recipe_or_project_finds_its_source_from_its_own_folder(aliquot, genes, original, contents, tmp_path, wrap):
    (tmp_path / "data").mkdir()
    shutil.copy(genes[0], tmp_path / "data")
    recipe = {"encoding": {"shardRecords": 250, "labels": ["label"]}, "source": {"path": "data/genes.fasta"}}
    (tmp_path / "saved.json").write_text(json.dumps(wrap(recipe)))
    aliquot("run", tmp_path / "saved.json", "--out", tmp_path / "again")
    assert contents(tmp_path / "again") == contents(original)


def test_a_missing_or_changed_source_is_named(aliquot, genes, copy, tmp_path):
    run = ("run", copy, "--out", tmp_path / "again")
    assert "needs genes.fasta, which was not found" in aliquot.error(*run)
    (tmp_path / "genes.fasta").write_bytes(genes[0].read_bytes().replace(b"AC", b"CA", 1))
    assert "its checksum differs" in aliquot.error(*run)
    assert "is not JSON" in aliquot.error("run", genes[0], "--out", tmp_path / "again")


def test_verify_finds_every_missing_extra_and_changed_file(aliquot, copy):
    (copy / "__pycache__").mkdir()
    assert aliquot("verify", copy)["ok"]
    (copy / "test/part-00001.parquet").unlink()
    shutil.copy(copy / "test/part-00000.parquet", copy / "train/part-00009.parquet")
    shard = bytearray((copy / "train/part-00002.safetensors").read_bytes())
    shard[-1] ^= 1
    (copy / "train/part-00002.safetensors").write_bytes(shard)
    result = aliquot.run("verify", copy, "--json")
    assert result.returncode == 1
    assert {problem["path"]: problem["fault"] for problem in json.loads(result.stdout)["problems"]} == {
        "test/part-00001.parquet": "missing",
        "train/part-00009.parquet": "extra",
        "train/part-00002.safetensors": "changed",
    }


def test_only_force_replaces_a_bundle(aliquot, genes, original, copy, contents, tmp_path):
    assert "--force" in aliquot.error("export", genes[0], "--out", copy)
    assert contents(copy) == contents(original)
    aliquot("export", genes[0], "--out", copy, "--force", "--folds", 2)
    assert sorted(path.name for path in copy.iterdir() if path.is_dir()) == ["fold0", "fold1"]
    assert list(tmp_path.iterdir()) == [copy]


def test_force_never_replaces_the_source(aliquot, genes, tmp_path):
    out = tmp_path / "native"
    aliquot("export", genes[0], "--format", "native", "--out", out)
    train = next(out.glob("train.fa*"))
    assert "a source is never replaced" in aliquot.error("export", train, "--format", "native", "--out", out, "--force")


def test_a_job_that_cannot_fit_is_refused_with_advice(aliquot, tmp_path):
    source = tmp_path / "many.fasta"
    source.write_text("".join(f">s{i}\nACGT\n" for i in range(200_000)))
    if shutil.disk_usage(tmp_path).free > 3e13:
        pytest.skip("this disk has room for 32 TB")
    message = aliquot.error("export", source, "--length", 10**7, "--dtype", "float32", "--out", tmp_path / "huge")
    assert "needs about 32 TB" in message and "--ragged" in message
    assert not list(tmp_path.glob("*huge*"))


@posix
@pytest.mark.thorough
def test_cancel_and_kill_harm_nothing_and_the_next_try_resumes(aliquot, genes, original, copy, contents, tmp_path):
    export = ["export", str(genes[0]), "--shard-records", "1", "--threads", "1", "--force", "--out"]
    finished = 0
    for interruption in (signal.SIGINT, signal.SIGKILL):
        with subprocess.Popen([*aliquot.command, *export, copy], env=aliquot.env, stderr=subprocess.PIPE) as process:
            while len(list(tmp_path.glob(".bundle.*/receipts/*"))) < finished + 3:
                assert process.poll() is None
                time.sleep(0.001)
            process.send_signal(interruption)
            assert (b"will resume" in process.communicate()[1]) == (interruption == signal.SIGINT)
        assert contents(copy) == contents(original)
        finished = len(list(tmp_path.glob(".bundle.*/receipts/*")))

    # As after a power cut: the receipt is there, and the shard is not what it says.
    shard = next(tmp_path.glob(".bundle.*/output/*/part-00000.safetensors"))
    shard.write_bytes(bytes(shard.stat().st_size))
    assert aliquot(*export, copy)["stretches"] == {"total": 600, "resumed": finished - 1}
    assert list(tmp_path.iterdir()) == [copy]
    aliquot(*export, tmp_path / "at-once")
    assert contents(copy) == contents(tmp_path / "at-once")


@posix
def test_a_write_that_fails_leaves_the_earlier_bundle(aliquot, genes, original, copy, contents, tmp_path):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, 50_000))

    command = [*aliquot.command, "export", genes[0], "--out", copy, "--force", "--no-cache"]
    result = subprocess.run(command, preexec_fn=limit, env=aliquot.env, capture_output=True, text=True, check=False)
    assert result.returncode == 1
    assert "Choose another disk" in result.stderr
    assert contents(copy) == contents(original)
    assert list(tmp_path.iterdir()) == [copy]
