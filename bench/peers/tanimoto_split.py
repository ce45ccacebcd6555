"""Usage: tanimoto_split.py FILE.csv OUT.csv. Splits by the connected components of Tanimoto >= 0.4, with RDKit."""

import sys

import numpy as np
import pandas as pd
from rdkit import Chem, DataStructs
from rdkit.Chem import rdFingerprintGenerator
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

table = pd.read_csv(sys.argv[1])
generator = rdFingerprintGenerator.GetMorganGenerator(radius=2, fpSize=2048)
found = [generator.GetFingerprint(mol) if (mol := Chem.MolFromSmiles(smiles)) else None for smiles in table.smiles]
table = table[[fingerprint is not None for fingerprint in found]]
fingerprints = [fingerprint for fingerprint in found if fingerprint is not None]

earlier = [
    np.flatnonzero(np.array(DataStructs.BulkTanimotoSimilarity(fingerprint, fingerprints[:row])) >= 0.4)
    for row, fingerprint in enumerate(fingerprints)
]
later = np.repeat(np.arange(len(table)), [len(rows) for rows in earlier])
graph = coo_matrix((np.ones(len(later)), (later, np.concatenate(earlier))), shape=(len(table), len(table)))
_, component = connected_components(graph, directed=False)

sizes = np.bincount(component)
order = np.argsort(-sizes)
filled = (np.cumsum(sizes[order]) / len(table))[np.argsort(order)]
splits = np.array(["train", "valid", "test"])[np.searchsorted([0.8, 0.9], filled[component])]
table.assign(split=splits).to_csv(sys.argv[2], index=False)
