"""Reads Zarr with anndata or a Matrix Market folder with scanpy, and writes h5ad."""

import sys


def main(path: str, out: str) -> None:
    if path.endswith(".zarr"):
        from anndata import read_zarr as read
    else:
        from scanpy import read_10x_mtx as read
    read(path).write_h5ad(out)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
