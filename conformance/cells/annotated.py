"""Makes h5ad files with anndata and h5py, and compares what Aliquot makes of them with what anndata reads."""

import warnings

import anndata
import h5py
import hdf5plugin
import numpy as np
import pandas as pd
from safetensors.numpy import load_file
from scipy import sparse

CELLS, GENES = 90, 25

COMPRESSIONS = {
    "gzip": {"compression": "gzip", "shuffle": True, "fletcher32": True},
    "lzf": {"compression": "lzf"},
    "zstd": dict(hdf5plugin.Zstd()),
    "blosc": dict(hdf5plugin.Blosc(cname="lz4")),
    "blosc2": dict(hdf5plugin.Blosc2()),
    "lz4": dict(hdf5plugin.LZ4()),
}


def read(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About old layouts and repeated names, which are the point here.
        return anndata.read_h5ad(path)


def random_counts(seed, shape=(CELLS, GENES)):
    counts = np.random.default_rng(seed).poisson(0.7, shape).astype(np.float32)
    counts[3] = 0
    return counts


def every_column():
    row = np.arange(CELLS)
    gap = row % 7 == 0
    names = [f"célula {number % 80}" for number in row]
    return pd.DataFrame(
        {
            "donor": pd.Categorical.from_codes(row % 10, [f"D{number}" for number in range(10)]),
            "cell_type": pd.Categorical.from_codes(np.where(gap, -1, row % 3), ["T", "<b>B</b>", "NK", "unused"], True),
            "dose": pd.Categorical(row % 4 * 10),
            "count": row.astype(np.uint64),
            "id": -row.astype(np.int8),
            "score": np.where(gap, np.nan, row / 3),
            "doublet": row % 2 == 0,
            "barcode": [f"=A{number}🧬" for number in row],
            "maybe_int": pd.arrays.IntegerArray(row.astype(np.int64), gap),
            "maybe_bool": pd.arrays.BooleanArray(row % 3 == 0, gap),
            "maybe_text": pd.array([None if gap[number] else f"t{number}" for number in row], dtype="string"),
            "split": pd.Categorical(np.where(gap, "theirs", "old")),
        },
        index=pd.Index(pd.array(names, dtype="string"), name="cell"),
    )


def write_every_form(path):
    """One file with every kind of column, and a matrix in every layout, type and compression."""
    with warnings.catch_warnings(), anndata.settings.override(allow_write_nullable_strings=True):
        warnings.simplefilter("ignore")
        obs = every_column()
        var = pd.DataFrame({"mito": np.arange(GENES) < 3}, index=[f"G{number % 24}" for number in range(GENES)])
        data = anndata.AnnData(sparse.csc_matrix(random_counts(0)), obs=obs, var=var)
        data.raw = anndata.AnnData(sparse.csr_matrix(random_counts(1, (CELLS, 40))), obs=obs[[]])
        data.layers["dense"] = random_counts(2).astype(np.int64)
        data.obsm = {name: random_counts(3, (CELLS, 3)).astype(name) for name in ["bool", "uint16", "int64", ">f8"]}
        data.obsm["half"] = (random_counts(4, (CELLS, 3)) / -7).astype(np.float16)
        data.obsm["csc"] = sparse.csc_matrix(random_counts(5).astype(np.float64))
        data.obsm["frame"] = pd.DataFrame({"x": np.arange(CELLS), "tag": obs["donor"].values, "y": 0.5}, obs.index)
        data.obsp = {
            "near": sparse.csr_matrix(random_counts(6, (CELLS, CELLS))),
            "all": random_counts(7, (CELLS, CELLS)),
        }
        data.varm["loadings"] = random_counts(8, (GENES, 4))
        ranks = np.rec.fromarrays([np.array(["a", "βb"], dtype=object), [1.5, 2.5]], names="name,score")
        data.uns = {
            "nested": {"text": "x", "number": 3, "flag": True, "none": None, "empty": np.zeros(0)},
            "ranks": ranks,
        }
        data.write_h5ad(path, convert_strings_to_categoricals=False)

    with h5py.File(path, "a") as file:
        for seed, (name, settings) in enumerate(COMPRESSIONS.items()):
            anndata.io.write_elem(
                file["obsm"], name, random_counts(seed), dataset_kwargs={"chunks": (32, 16), **settings}
            )
        # As SciPy leaves a matrix that is built entry by entry: unsorted, with repeats, and here with 64-bit indices.
        rng = np.random.default_rng(9)
        untidy = sparse.csr_matrix((np.ones(5 * CELLS), rng.integers(8, size=5 * CELLS), 5 * np.arange(CELLS + 1)))
        untidy.indices, untidy.indptr = untidy.indices.astype(np.int64), untidy.indptr.astype(np.int64)
        anndata.io.write_elem(file["obsm"], "untidy", untidy)


def dense(matrix):
    if isinstance(matrix, pd.DataFrame):
        matrix = matrix.select_dtypes("number").to_numpy()
    return (matrix.toarray() if sparse.issparse(matrix) else np.asarray(matrix)).astype(np.float32)


def shards(bundle):
    """Each shard's split, tensors and table."""
    paths = sorted(bundle.glob("*/part-*.safetensors"))
    assert paths
    return [(path.parent.name, load_file(path), pd.read_parquet(path.with_suffix(".parquet"))) for path in paths]


def stored(tensors, name, width):
    if name in tensors:
        return tensors[name]
    arrays = tuple(tensors[f"{name}.{part}"] for part in ["data", "indices", "indptr"])
    assert (arrays[1].dtype, arrays[2].dtype) == (np.int32, np.int64)
    matrix = sparse.csr_matrix(arrays, shape=(len(tensors["index"]), width))
    assert matrix.has_canonical_format
    return matrix.toarray()


def plain(values):
    """Numbers as floats and all else as text, with None where a value is missing."""
    numeric = pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values)
    return [None if pd.isna(value) else float(value) if numeric else str(value) for value in values]


def assert_bundle_equals(bundle, data, counts):
    seen = []
    for _, tensors, table in shards(bundle):
        rows = tensors["index"]
        seen.extend(rows)
        for name, matrix in [("counts", counts), *((f"obsm.{key}", value) for key, value in data.obsm.items())]:
            expected = dense(matrix)[rows]
            np.testing.assert_array_equal(stored(tensors, name, expected.shape[1]), expected, name, strict=True)
        assert list(table["id"]) == list(data.obs_names[rows])
        for name in data.obs:
            assert plain(table["obs.id" if name == "id" else name]) == plain(data.obs[name].iloc[rows]), name
    assert sorted(seen) == list(range(data.n_obs))


def assert_same(ours, theirs, place="adata"):
    """Values and types, through every slot."""
    ours, theirs = (each.item() if isinstance(each, np.generic) else each for each in (ours, theirs))
    assert type(ours) is type(theirs), place
    if isinstance(theirs, anndata.AnnData):
        for slot in ["X", "obs", "var", "uns", "obsm", "varm", "obsp", "varp", "layers"]:
            assert_same(getattr(ours, slot), getattr(theirs, slot), slot)
        for slot in ["X", "var", "varm"] if theirs.raw else []:
            assert_same(getattr(ours.raw, slot), getattr(theirs.raw, slot), f"raw.{slot}")
    elif isinstance(theirs, pd.DataFrame):
        pd.testing.assert_frame_equal(ours, theirs, check_exact=True, obj=place)
    elif sparse.issparse(theirs):
        np.testing.assert_array_equal(ours.toarray(), theirs.toarray(), place, strict=True)
    elif hasattr(theirs, "keys"):
        assert set(ours) == set(theirs), place
        for key in theirs:
            assert_same(ours[key], theirs[key], f"{place}/{key}")
    elif isinstance(theirs, np.ndarray) and theirs.dtype.names:
        assert_same(*({name: each[name] for name in each.dtype.names} for each in (ours, theirs)), place)
    elif isinstance(theirs, np.ndarray) and theirs.dtype.kind in "OU":
        assert ours.tolist() == theirs.tolist(), place
    elif isinstance(theirs, np.ndarray):
        np.testing.assert_array_equal(ours, theirs.astype(theirs.dtype.newbyteorder("<")), place, strict=True)
    else:
        assert ours == theirs, place
