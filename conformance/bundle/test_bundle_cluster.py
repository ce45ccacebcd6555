"""A bundle made in steps equals the one made at once."""

import json
import shlex
import subprocess
import sys

import pytest

FLAGS = ["--method", "leak-free", "--shard-records", "60", "--no-cache"]

# Stands between Snakemake and Aliquot, and kills encode task 1, once, after it has written a shard.
SABOTEUR = """
import subprocess, sys, time
from pathlib import Path

def receipts():
    return [path for path in Path().glob(".bundle.*/receipts/*.json") if int(path.stem) % 2 == 1]

process = subprocess.Popen(sys.argv[1:])
if sys.argv[-3:] == ["encode", "--task", "1"] and not Path("killed").exists():
    while not receipts() and process.poll() is None:
        time.sleep(0.001)
    process.kill()
    Path("killed").write_text(str(process.wait()))
sys.exit(process.wait() != 0)
"""


@pytest.mark.thorough
def test_steps_check_their_order_and_share_out_the_search(aliquot, samples, contents, tmp_path):
    source = samples / "synthetic-sequences.fasta"
    aliquot("export", source, *FLAGS, "--out", tmp_path / "at-once")
    out = tmp_path / "in-steps"
    run = ["run", tmp_path / "at-once", "--source", source, "--out", out, "--no-cache", "--step"]
    assert "--step plan first" in aliquot.error(*run, "search", "--task", 0)
    assert aliquot(*run, "plan", "--tasks", 2)["searches"]
    aliquot(*run, "search", "--task", 1)
    assert "--task 0 first" in aliquot.error(*run, "encode", "--task", 1)
    aliquot(*run, "search", "--task", 0)

    share = sorted(tmp_path.glob(".in-steps.*/search*/*.pairs"))[0]
    whole = share.read_bytes()
    share.write_bytes(whole[:-1])
    assert "is damaged" in aliquot.error(*run, "encode", "--task", 0)
    share.write_bytes(whole)

    aliquot(*run, "encode", "--task", 0)
    assert not out.exists()
    assert aliquot(*run, "finish")["stretches"] == {"total": 7, "resumed": 4}
    assert contents(out) == contents(tmp_path / "at-once")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="the workflow needs a POSIX shell")
def test_snakemake_retries_a_killed_task_and_makes_the_same_bytes(aliquot, samples, contents, tmp_path):
    pytest.importorskip("snakemake", reason="Snakemake is not installed; it needs Python 3.11")
    export = ["export", samples / "synthetic-molecules.csv", "--method", "similarity", "--shard-records", 4]
    aliquot(*export, "--no-cache", "--out", tmp_path / "at-once")
    folder = tmp_path / "work flow"
    aliquot(*export, "--workflow", 2, "--out", folder)
    (tmp_path / "saboteur.py").write_text(SABOTEUR)
    config = json.loads((folder / "config.json").read_text())
    config["aliquot"] = shlex.join([sys.executable, str(tmp_path / "saboteur.py"), *aliquot.command])
    (folder / "config.json").write_text(json.dumps(config))

    env = {**aliquot.env, "ALIQUOT_CACHE": str(tmp_path / "cache"), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    command = [sys.executable, "-m", "snakemake", "--cores", "2", "--config", "threads=1"]
    result = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    assert (folder / "killed").read_text() == "-9"
    assert "had been written already" in result.stdout
    assert contents(folder / "bundle") == contents(tmp_path / "at-once")
    assert not list(folder.glob(".bundle.*"))
