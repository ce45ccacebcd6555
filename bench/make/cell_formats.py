"""Writes the cells of an h5ad again, with each writer's defaults: as Zarr 2 or 3, or as a Matrix Market folder."""

import gzip
import sys
from pathlib import Path

import anndata
import scipy.io


def write_market(data: anndata.AnnData, folder: Path) -> None:
    folder.mkdir()
    with gzip.open(folder / "matrix.mtx.gz", "wb", compresslevel=4) as file:
        scipy.io.mmwrite(file, data.X.T.astype("int32"))
    features = data.var.assign(symbol=data.var_names, type="Gene Expression")
    features.to_csv(folder / "features.tsv.gz", sep="\t", header=False)
    data.obs[[]].to_csv(folder / "barcodes.tsv.gz", header=False)


def main(path: Path, source: str, form: str) -> None:
    data = anndata.read_h5ad(source)
    if form == "mtx":
        return write_market(data, path)
    with anndata.settings.override(zarr_write_format=int(form[-1]), auto_shard_zarr_v3=form == "zarr3"):
        data.write_zarr(path)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2], sys.argv[3])
