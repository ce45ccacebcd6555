"""Usage: scaffold_split.py FILE.csv OUT.csv. A scaffold split with RDKit, largest scaffolds first."""

import sys
from collections import defaultdict

import pandas as pd
from rdkit import Chem
from rdkit.Chem.Scaffolds.MurckoScaffold import MurckoScaffoldSmiles

table = pd.read_csv(sys.argv[1])
groups = defaultdict(list)
for row, smiles in enumerate(table.smiles):
    if mol := Chem.MolFromSmiles(smiles):
        groups[MurckoScaffoldSmiles(mol=mol)].append(row)

splits = ["dropped"] * len(table)
placed = 0
for rows in sorted(groups.values(), key=len, reverse=True):
    placed += len(rows)
    for row in rows:
        splits[row] = "train" if placed <= 0.8 * len(table) else "valid" if placed <= 0.9 * len(table) else "test"
table.assign(split=splits).to_csv(sys.argv[2], index=False)
