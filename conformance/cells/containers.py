"""Writes cells as Zarr, as MuData and as Cell Ranger does."""

import gzip
import warnings

import anndata
import h5py
import numcodecs
import numpy as np
import pandas as pd
import scipy.io
import zarr
from cells.annotated import CELLS, random_counts, read
from scipy import sparse
from zarr import codecs

ARRAYS = {
    2: {
        "zstd": {"compressors": numcodecs.Zstd()},
        "gzip": {"compressors": numcodecs.GZip(), "order": "F"},
        "zlib": {"compressors": numcodecs.Zlib(), "chunk_key_encoding": {"name": "v2", "separator": "/"}},
        "lz4": {"compressors": numcodecs.LZ4(), "dtype": ">i4"},
        "plain": {"compressors": None, "dtype": "<f2", "fill_value": 1.5},
        **{
            f"blosc_{name}": {"compressors": numcodecs.Blosc(name, shuffle=seed % 3)}
            for seed, name in enumerate(["blosclz", "lz4hc", "zlib", "zstd"])
        },
    },
    3: {
        "blosc": {"compressors": codecs.BloscCodec(cname="zstd", shuffle="bitshuffle")},
        "checked": {"compressors": [codecs.GzipCodec(), codecs.Crc32cCodec()], "fill_value": np.inf},
        "transposed": {"filters": [codecs.TransposeCodec(order=(1, 0))], "fill_value": -2, "dtype": "int64"},
        "big": {"serializer": codecs.BytesCodec(endian="big"), "fill_value": 7},
        "dotted": {"chunk_key_encoding": {"name": "default", "separator": "."}},
        "sharded": {"shards": (32, 20), "fill_value": 3},
        "index_first": {"shards": {"shape": (48, 10), "index_location": "start"}},
    },
}


def write_zarr(source, path, version):
    """An h5ad's content with anndata's defaults, and in obsm a matrix for each other way to store one."""
    settings = {"allow_write_nullable_strings": True, "zarr_write_format": version, "auto_shard_zarr_v3": version == 3}
    with warnings.catch_warnings(), anndata.settings.override(**settings):
        warnings.simplefilter("ignore")
        data = read(source)
        data.obsm = {name: data.obsm[name] for name in ["bool", "int64", "half", "csc", "frame", "untidy"]}
        data.write_zarr(path, convert_strings_to_categoricals=False)
        root = zarr.open_group(path, mode="a", use_consolidated=False)
        for seed, (name, options) in enumerate(ARRAYS[version].items()):
            counts = random_counts(seed)
            array = root["obsm"].create_array(name, shape=counts.shape, chunks=(16, 10), **{"dtype": "f4", **options})
            array.attrs.update({"encoding-type": "array", "encoding-version": "0.2.0"})
            # The chunks of the other rows are never stored.
            array[: CELLS // 2] = counts[: CELLS // 2]
        for encoding, dtype in {"string-array": "<U5", "array": "S5"}.items():
            array = root["uns"].create_array(dtype[-2:], data=np.array(["", "", "ab", "CD19+"], dtype), chunks=(2,))
            array.attrs.update({"encoding-type": encoding, "encoding-version": "0.2.0"})
        zarr.consolidate_metadata(path)
    return path


def read_zarr(path):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return anndata.read_zarr(path)


FEATURES = pd.DataFrame(
    {
        "id": [f"ENSG{number}" for number in range(7)],
        "name": ["CD4", "TBCE", "TBCE", "TBCE-1", "CD8A", "CD4", "IgG1"],
        "feature_type": 5 * ["Gene Expression"] + 2 * ["Antibody Capture"],
    }
)
BARCODES = [f"AAAC{number}-1" for number in range(CELLS)]


def tenx_counts(seed=0):
    """Features by barcodes."""
    return sparse.csc_matrix(random_counts(seed, (CELLS, len(FEATURES))).T.astype(np.int32))


def write_market(folder, counts, prefix="", legacy=False):
    folder.mkdir(exist_ok=True)
    opened, ending = (open, "") if legacy else (gzip.open, ".gz")
    with opened(folder / f"{prefix}matrix.mtx{ending}", "wb") as file:
        scipy.io.mmwrite(file, counts)
    features, name = (FEATURES[["id", "name"]], "genes") if legacy else (FEATURES, "features")
    features.to_csv(folder / f"{prefix}{name}.tsv{ending}", sep="\t", header=False, index=False)
    pd.Series(BARCODES).to_csv(folder / f"{prefix}barcodes.tsv{ending}", header=False, index=False)
    return folder


def write_tenx_h5(path, genomes=None):
    """As version 3 or, with `genomes`, as version 2."""
    names = {"id": "genes", "name": "gene_names"} if genomes else {key: f"features/{key}" for key in FEATURES}
    with h5py.File(path, "w") as file:
        for seed, name in enumerate(genomes or ["matrix"]):
            counts, group = tenx_counts(seed), file.create_group(name)
            arrays = {key: getattr(counts, key) for key in ["data", "indices", "indptr", "shape"]}
            arrays |= {place: FEATURES[key].to_numpy("S") for key, place in names.items()}
            for key, values in {**arrays, "barcodes": np.array(BARCODES, "S")}.items():
                group.create_dataset(key, data=values, compression="gzip", shuffle=True)
    return path


def mudata_parts():
    """Two modalities whose cells overlap, in different orders."""

    def part(seed, rows, prefix):
        obs = pd.DataFrame({"depth": seed + rows / 2}, index=[f"cell{row}" for row in rows])
        var = pd.DataFrame(index=[f"{prefix}{number}" for number in range(6)])
        return anndata.AnnData(sparse.csr_matrix(random_counts(seed, (len(rows), 6))), obs=obs, var=var)

    return {"prot": part(0, np.arange(60), "P"), "rna": part(1, np.arange(CELLS - 1, 19, -1), "G")}
