"""The examples and the loader with real PyTorch, JAX and Hugging Face datasets (examples/requirements.txt)."""

import os
import re
import shlex
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
from load import open_bundle

pytestmark = pytest.mark.slow

EXAMPLES = Path(__file__).parents[2] / "examples"


def needs(library):
    return pytest.mark.skipif(
        not find_spec(library), reason=f"{library} is not installed: see examples/requirements.txt"
    )


def python(*args, **env):
    command = [sys.executable, *map(str, args)]
    result = subprocess.run(command, env={**os.environ, **env}, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.parametrize(
    "kind",
    [
        pytest.param("reads", marks=needs("jax")),
        pytest.param("sequences", marks=needs("torch")),
        pytest.param("cells", marks=needs("jax")),
        pytest.param("molecules", marks=needs("torch")),
    ],
)
def test_an_example_beats_chance_with_the_command_that_it_shows(aliquot, corpus, tmp_path, kind):
    script = EXAMPLES / f"train_{kind}.py"
    file, *flags = shlex.split(re.search(r"aliquot export (.*) --out", script.read_text())[1])
    aliquot("export", corpus / kind / file.replace("molnet:bbbp", "BBBP.csv"), *flags, "--out", tmp_path / "bundle")
    printed = python(script, tmp_path / "bundle")
    print(printed)
    score, chance = map(float, re.findall(r"\d\.\d+", printed))
    assert score > chance + 0.2


@pytest.fixture(scope="module")
def bundle(aliquot, genes, tmp_path_factory):
    out = tmp_path_factory.mktemp("training") / "bundle"
    aliquot("export", genes[0], "--ragged", "--labels", "label", "--shard-records", 70, "--out", out)
    return open_bundle(out)


def indices(loader):
    return [index for batch in loader for index in batch["index"].tolist()]


@needs("torch")
def test_spawned_workers_give_each_row_once_and_each_epoch_a_new_order(bundle):
    train = bundle["train"]
    loader = train.loader(32, shuffle=True, num_workers=2, multiprocessing_context="spawn", persistent_workers=True)
    epochs = [indices(loader), indices(loader)]
    assert epochs == [indices(train.batches(32, shuffle=True, epoch=epoch)) for epoch in range(2)]
    assert epochs[0] != epochs[1] and sorted(epochs[0]) == train[:]["index"].tolist()


@needs("torch")
def test_torchs_own_loader_and_sampler_take_ragged_rows(bundle):
    from torch.utils.data import DataLoader, DistributedSampler

    dataset = bundle["test"].torch()
    samplers = [DistributedSampler(dataset, num_replicas=2, rank=rank) for rank in range(2)]
    batches = [batch for sampler in samplers for batch in DataLoader(dataset, batch_size=8, sampler=sampler)]
    assert sorted(indices(batches)) == bundle["test"][:]["index"].tolist()
    assert all(batch["sequence"].sum(dim=(1, 2)).tolist() == batch["length"].tolist() for batch in batches)


@needs("torch")
def test_the_rank_comes_from_torch_distributed(bundle):
    from torch import distributed
    from torch.testing._internal.distributed.fake_pg import FakeStore

    distributed.init_process_group("fake", store=FakeStore(), rank=1, world_size=3)
    try:
        assert indices(bundle["train"].loader(32)) == bundle["train"][1::3]["index"].tolist()
    finally:
        distributed.destroy_process_group()


@needs("datasets")
def test_datasets_opens_the_folder_through_the_card(bundle, tmp_path):
    code = "import datasets, sys; print({k: list(v['id']) for k, v in datasets.load_dataset(sys.argv[1]).items()})"
    printed = python("-c", code, bundle.path, HF_HUB_OFFLINE="1", HF_DATASETS_OFFLINE="1", HF_HOME=str(tmp_path))
    assert printed.strip() == str({name: [f"g{index}" for index in bundle[name][:]["index"]] for name in bundle})
