"""A bundle as safetensors, pyarrow, pandas and scikit-learn see it."""

import hashlib
import json

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from safetensors.numpy import load_file
from sklearn.utils.class_weight import compute_class_weight

MARKUP = "<img src=x onerror=alert(1)>|[a](b)"
LABELS = ["active", "potency", MARKUP]
CLASSES = ["+1", "=cmd()", "@é\U0001f9ec", "<b>low</b>"]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    random = np.random.default_rng(0)
    count = 90
    table = pd.DataFrame(
        {
            "id": [f"{'=+-@é'[i % 5]}m{i}" for i in range(count)],
            "smiles": ["C" * (i % 30 + 1) + "NOS"[i // 30] for i in range(count)],
            "active": random.choice([0, 0, 0, 1, np.nan], count),
            "potency": np.where(random.random(count) < 0.2, np.nan, random.normal(5, 2, count).round(3)),
            MARKUP: random.choice([*CLASSES, None], count),
        }
    )
    table.loc[[6, 7, 50], "smiles"] = "C1CC"
    path = tmp_path_factory.mktemp("table") / "assay.csv"
    table.to_csv(path, index=False)
    return path, table


def export(aliquot, path, out, *flags):
    aliquot("export", path, "--out", out, "--labels", ",".join(LABELS), "--id-column", "id", *flags)
    return json.loads((out / "manifest.json").read_text())


@pytest.fixture(scope="module")
def bundle(aliquot, source, tmp_path_factory):
    out = tmp_path_factory.mktemp("bundle") / "out"
    return out, export(aliquot, source[0], out, "--shard-records", 7, "--fractions", "0.6,0.2,0.2")


def indices(out, manifest, *splits):
    shards = [shard for split in splits for shard in manifest["splits"][split]["shards"]]
    return np.concatenate([load_file(out / shard["tensors"]["path"])["index"] for shard in shards])


def test_labels_and_ids_stay_with_their_records_across_shards(source, bundle):
    table, (out, manifest) = source[1], bundle
    classes = manifest["labels"][2]["classes"]
    assert sorted(classes) == sorted(CLASSES)
    codes = table[MARKUP].map({name: code for code, name in enumerate(classes)})
    y = np.column_stack([table.active, table.potency, codes]).astype(np.float32)
    for split in manifest["splits"].values():
        assert len(split["shards"]) > 5
        for shard in split["shards"]:
            tensors = load_file(out / shard["tensors"]["path"])
            rows = pq.read_table(out / shard["table"]["path"]).to_pydict()
            index = tensors["index"]
            assert (index.dtype, len(index), rows["index"]) == (np.int64, shard["rows"], index.tolist())
            np.testing.assert_array_equal(tensors["y"], y[index], strict=True)
            np.testing.assert_array_equal(tensors["y_mask"], ~np.isnan(y[index]), strict=True)
            for column in ["id", "potency", MARKUP]:
                assert rows[column] == [None if pd.isna(value) else value for value in table[column][index]]
    placed = [indices(out, manifest, name) for name in manifest["splits"]]
    assert all(np.all(np.diff(index) > 0) for index in placed)
    assert sorted(np.concatenate(placed)) == [i for i in range(len(table)) if i not in (6, 7, 50)]


def test_every_shard_has_one_schema_so_a_folder_opens_as_one_table(bundle):
    out, manifest = bundle
    files = sorted(out.glob("*/*.parquet"))
    assert len({str(pq.read_schema(file)) for file in files}) == 1
    joined = pd.read_parquet([file for file in files if file.parent.name == "train"])
    assert joined["index"].tolist() == indices(out, manifest, "train").tolist()


def test_the_manifest_states_true_checksums_and_no_folder(source, bundle, contents):
    out, manifest = bundle
    files = contents(out)
    shards = [shard for split in manifest["splits"].values() for shard in split["shards"]]
    stated = [*manifest["files"], *(shard[part] for shard in shards for part in ("tensors", "table"))]
    assert {file["path"]: file["sha256"] for file in stated} == {
        path: hashlib.sha256(content).hexdigest() for path, content in files.items() if path != "manifest.json"
    }
    assert manifest["source"]["sha256"] == hashlib.sha256(source[0].read_bytes()).hexdigest()
    assert manifest["recipe"]["source"]["path"] == "assay.csv"
    assert not any(str(folder).encode() in content for content in files.values() for folder in (source[0].parent, out))


def check_fit(fits, rows):
    active = rows.active.dropna()
    assert fits[0]["classWeights"] == pytest.approx(compute_class_weight("balanced", classes=np.arange(2), y=active))
    assert (fits[1]["mean"], fits[1]["std"]) == pytest.approx((rows.potency.mean(), rows.potency.std(ddof=0)))


def test_weights_and_moments_come_from_train_alone(source, bundle):
    out, manifest = bundle
    assert manifest["fittedOn"] == ["train"]
    check_fit(manifest["labels"], source[1].loc[indices(out, manifest, "train")])


def test_with_folds_each_has_weights_from_the_others(aliquot, source, tmp_path):
    out = tmp_path / "folds"
    manifest = export(aliquot, source[0], out, "--folds", 3, "--encoding", "tokens")
    assert manifest["fittedOn"] == ["fold0", "fold1"]
    assert "only that fold is untouched" in (out / "README.md").read_text()
    for held in manifest["splits"]:
        others = indices(out, manifest, *(name for name in manifest["splits"] if name != held))
        check_fit([label["heldOut"][held] for label in manifest["labels"]], source[1].loc[others])


def test_markup_stays_text_in_the_card(bundle):
    card = (bundle[0] / "README.md").read_text()
    assert "<" not in card
    assert r"| &lt;img src=x onerror=alert(1)&gt;\|\[a\](b) | classification |" in card
