"""The loader's crops and turns, beside loci that were exported at those places and on that strand."""

import pickle
from itertools import product

import numpy as np
import pytest
from load import open_bundle

JITTER, BIN = 8, 4
SHIFTS = range(-JITTER, JITTER + 1, BIN)
PROFILE = ["--track-length", 40, "--bin", BIN, "--count", "starts", "--stranded"]


@pytest.fixture(scope="module")
def centres(samples):
    """Of the sample's first peaks, which have reads."""
    peaks = [line.split() for line in (samples / "synthetic-peaks.narrowPeak").read_text().splitlines()[:30]]
    return [(contig, int(start) + int(summit)) for contig, start, *_, summit in peaks]


@pytest.fixture(scope="module")
def export(aliquot, samples, tmp_path_factory):
    """The bundle of some places, each a contig, a centre and a strand. All of them are in train."""

    def run(places, *flags):
        folder = tmp_path_factory.mktemp("loci")
        lines = [f"{contig}\t{centre}\t{centre + 1}\t.\t0\t{strand}\n" for contig, centre, strand in places]
        (folder / "loci.bed").write_text("".join(lines))
        inputs = ["--reference", samples / "synthetic-genome.fasta", "--tracks", samples / "synthetic-binding.bam"]
        sizes = ["--length", 120, "--fractions", "1,0,0", "--shard-records", 11]
        aliquot("export", folder / "loci.bed", *inputs, *sizes, *flags, "--out", folder / "bundle")
        return open_bundle(folder / "bundle")

    return run


@pytest.fixture(scope="module")
def both(export, centres):
    """A bundle with margins, and without them each tensor as [locus, shift, turned, ...]. Odd loci are on minus."""

    def run(*flags):
        loci = [(contig, centre, number % 2) for number, (contig, centre) in enumerate(centres)]
        wide = export([(contig, centre, "+-"[minus]) for contig, centre, minus in loci], *flags, "--jitter", JITTER)
        places = [
            (contig, centre + (-shift if minus else shift), "+-"[minus ^ turned])
            for (contig, centre, minus), shift, turned in product(loci, SHIFTS, range(2))
        ]
        moved = export(places, *flags)["train"][:]
        names = [name for name, tensor in wide.tensors.items() if "along" in tensor]
        return wide, {name: moved[name].reshape(len(loci), len(SHIFTS), 2, *moved[name].shape[1:]) for name in names}

    return run


@pytest.fixture(scope="module")
def profiles(both):
    return both(*PROFILE)


def assert_every_crop_and_turn(train, expected):
    assert all(tensor.any() for tensor in expected.values())
    rows, shifts, turns = np.random.default_rng(0).permutation(list(np.ndindex(len(train), len(SHIFTS), 2))).T
    batch, row = train.take(rows, np.array(SHIFTS)[shifts], turns), train.take(-1, shift=-BIN, turn=True)
    for name, tensor in expected.items():
        np.testing.assert_array_equal(batch[name], tensor[rows, shifts, turns], strict=True)
        np.testing.assert_array_equal(row[name], tensor[-1, SHIFTS.index(-BIN), 1], strict=True)


def test_profiles_are_cropped_and_turned_as_if_exported_so(profiles):
    bundle, expected = profiles
    assert list(expected) == ["sequence", "coverage"]
    assert_every_crop_and_turn(bundle["train"], expected)
    assert len(bundle.names("coverage", 0)) == 2


@pytest.mark.thorough
def test_base_counts_are_too(both):
    bundle, expected = both("--encoding", "base-counts")
    assert expected["base_counts"].shape[3:] == (1, 120, 2, 6)
    assert_every_crop_and_turn(bundle["train"], expected)


def test_the_margin_comes_only_when_asked_for(profiles):
    train, expected = profiles[0]["train"], profiles[1]
    for name, tensor in expected.items():
        centred = tensor[:, SHIFTS.index(0), 0]
        np.testing.assert_array_equal(train[:][name], centred)
        np.testing.assert_array_equal([row[name] for row in train], centred)
        shuffled = next(train.batches(30, shuffle=True))
        np.testing.assert_array_equal(shuffled[name], centred[shuffled["index"]])
    whole = train.uncropped()[:]
    assert (whole["sequence"].shape, whole["coverage"].shape) == ((30, 136, 4), (30, 2, 14))
    assert train[:0]["coverage"].shape == (0, 2, 10)


def test_each_row_has_one_lot_for_all_its_tensors_by_seed_and_epoch(profiles):
    train, expected = pickle.loads(pickle.dumps(profiles[0]["train"])), profiles[1]

    def lots(size=7, split=train, **options):
        """For each row, the one shift and turn that give all its tensors."""
        found = {}
        for batch in split.batches(size, **{"jitter": True, "reverse_complement": True, **options}):
            for place, row in enumerate(batch["index"]):
                (found[row],) = (
                    lot
                    for lot in np.ndindex(len(SHIFTS), 2)
                    if all(
                        np.array_equal(batch[name][place], expected[name][row][lot]) for name in expected.keys() & batch
                    )
                )
        return found

    assert lots() == lots(30, shuffle=True) == lots(rank=0, world_size=2) | lots(rank=1, world_size=2)
    assert lots() == lots(split=train.select("index", "sequence"))
    assert lots() != lots(epoch=1) != lots(epoch=1, seed=1)
    assert len({lot for epoch in range(4) for lot in lots(epoch=epoch).values()}) == 10
    assert set(lots(jitter=False).values()) == {(2, 0), (2, 1)}
    assert {turned for _, turned in lots(reverse_complement=False).values()} == {0}


def test_the_cards_lines_give_varied_batches(profiles, monkeypatch):
    monkeypatch.chdir(profiles[0].path)
    card, names = (profiles[0].path / "README.md").read_text(encoding="utf-8"), {}
    exec(card.split("```python")[1].split("```")[0], names)
    batch = next(names["batches"])
    assert batch["sequence"].shape == (30, 120, 4) and "loaded as \\[N, 120, 4\\]" in card
    assert not np.array_equal(batch["sequence"], names["train"][batch["index"]]["sequence"])


def test_what_cannot_be_done_is_refused(profiles):
    train = profiles[0]["train"]
    for shift in (2, 12, -12, 0.5):
        with pytest.raises(ValueError, match="multiple of 4, up to 8"):
            train.take([0], shift)
    with pytest.raises(ValueError, match="no margin"):
        train.uncropped().batches(8, jitter=True)
    with pytest.raises(TypeError, match="True or False"):
        train.batches(8, jitter=4)
    with pytest.raises(ValueError, match="along a genome"):
        train.select("index").batches(8, reverse_complement=True)


@pytest.mark.thorough
def test_pileups_and_unevenly_centred_tracks_are_not_turned(export, centres):
    places = [(*centre, "+") for centre in centres]
    pileups = export(places, "--encoding", "pileup", "--jitter", 3)["train"]
    np.testing.assert_array_equal(pileups.take(range(30), 2)["pileup"], pileups.uncropped()[:]["pileup"][:, :, 5:-1])
    with pytest.raises(ValueError, match="pileup cannot be reverse-complemented"):
        pileups.batches(8, reverse_complement=True)
    with pytest.raises(ValueError, match="a base apart"):
        export(places, "--track-length", 41)["train"].take(0, turn=True)


@pytest.mark.slow
def test_pytorchs_workers_draw_anew_in_each_epoch(profiles):
    torch = pytest.importorskip("torch", reason="torch is not installed: see examples/requirements.txt")
    train, expected = profiles[0]["train"], profiles[1]["sequence"]
    varied = {"jitter": True, "reverse_complement": True}
    workers = {"num_workers": 2, "multiprocessing_context": "spawn", "persistent_workers": True}

    def sequences(batches):
        return np.concatenate([batch["sequence"] for batch in batches])

    loader = train.loader(7, shuffle=True, **varied, **workers)
    for epoch in (0, 1, 5):
        if epoch == 5:
            loader.sampler.set_epoch(5)
        alone = train.batches(7, shuffle=True, epoch=epoch, **varied)
        np.testing.assert_array_equal(sequences(loader), sequences(alone))

    def two_epochs():
        torch.manual_seed(0)
        own = torch.utils.data.DataLoader(train.torch(**varied), batch_size=15, **workers)
        return np.array([sequences(own), sequences(own)])

    epochs = two_epochs()
    np.testing.assert_array_equal(epochs, two_epochs())
    lots = (epochs[:, :, None, None] == expected).all(axis=(-1, -2)).reshape(4, 15, 10)
    assert (lots.sum(axis=-1) == 1).all() and len(np.unique(lots, axis=0)) == 4
    assert train.torch(**varied)[3]["sequence"].shape == (120, 4)
