import json
import subprocess
from pathlib import Path

import anndata
import numpy as np
import pandas as pd
import pytest
from cells.annotated import assert_same, dense, read

pytestmark = pytest.mark.filterwarnings("ignore:.*names are not unique")


def take_split(data):
    """Removes the split that Aliquot added, and gives an earlier one its name back."""
    split = data.obs.pop("split")
    data.obs = data.obs.rename(columns={"split_1": "split"})
    return split.to_numpy()


@pytest.mark.parametrize("name", ["anndata-0.5.0", "anndata-0.7.8", "anndata-0.11.4"])
def test_old_layouts_are_read_back_equal(export, corpus, name):
    source = corpus / f"cells/{name}.h5ad"
    written = read(export(source, "--format", "h5ad", out="out.h5ad"))
    assert set(take_split(written)) == {"train", "valid", "test"}
    assert_same(written, read(source))


def test_the_oldest_layout_is_divided_with_its_graph(export, corpus):
    source = read(corpus / "cells/anndata-0.5.0.h5ad")
    part = read(export(corpus / "cells/anndata-0.5.0.h5ad", "--format", "native") / "test.h5ad")
    take_split(part)
    with anndata.settings.override(remove_unused_categories=False):
        assert_same(part, source[part.obs_names].copy())


def test_h5ad_and_native_output_keep_every_element(export, every_form):
    flags = ["--group-by", "donor", "--pin", "donor=D9:dropped"]
    source = read(every_form)
    path = export(every_form, *flags, "--format", "h5ad", out="out.h5ad")
    written = read(path)
    split = take_split(written)
    assert_same(written, source)
    assert list(split == "dropped") == list(source.obs["donor"] == "D9")
    assert (pd.crosstab(source.obs["donor"].values, split) > 0).sum(axis=1).eq(1).all()
    assert path.read_bytes() == export(every_form, *flags, "--format", "h5ad", out="again.h5ad").read_bytes()

    folder = export(every_form, *flags, "--format", "native")
    for name in ["train", "valid", "test"]:
        part = read(folder / f"{name}.h5ad")
        assert set(take_split(part)) == {name}
        with anndata.settings.override(remove_unused_categories=False):
            assert_same(part, source[split == name].copy())


SCRIPT = """
const [library, sample, folder] = JSON.parse(process.argv[1]);
const { collectAnnData, openSource, writeH5ad } = await import(library);
await writeH5ad(`${folder}/arrays.h5ad`, {
  X: { shape: [2, 3], data: Int32Array.of(5, 7), indices: [2, 0], indptr: [0, 1, 2] },
  varNames: ['A', 'B', 'C'],
  obs: { kind: ['x', null], good: [true, false], size: [1.5, null] },
  obsm: { place: { shape: [2, 2], data: Float64Array.of(1, 2, 3, 4) } },
});
const source = await openSource(sample);
await writeH5ad(`${folder}/records.h5ad`, await collectAnnData(source));
await source.close();
"""


def test_the_library_writes_arrays_and_records(samples, tmp_path):
    library = Path(__file__).parents[2] / "dist/node/index.js"
    sample = samples / "synthetic-cells.h5ad"
    arguments = json.dumps([library.as_uri(), str(sample), str(tmp_path)])
    subprocess.run(["node", "--input-type=module", "-e", SCRIPT, arguments], check=True)

    arrays = read(tmp_path / "arrays.h5ad")
    np.testing.assert_array_equal(arrays.X.toarray(), np.array([[0, 0, 5], [7, 0, 0]], np.int32), strict=True)
    np.testing.assert_array_equal(arrays.obsm["place"], [[1, 2], [3, 4]])
    obs = {"kind": pd.Categorical(["x", None]), "good": [True, False], "size": [1.5, np.nan]}
    assert_same(arrays.obs, pd.DataFrame(obs, index=["0", "1"]))
    assert list(arrays.var_names) == ["A", "B", "C"]

    records, source = read(tmp_path / "records.h5ad"), read(sample)
    np.testing.assert_array_equal(dense(records.X), dense(source.X))
    np.testing.assert_array_equal(records.obsm["X_pca"], source.obsm["X_pca"])
    pd.testing.assert_frame_equal(records.obs, source.obs, check_dtype=False, check_categorical=False)
