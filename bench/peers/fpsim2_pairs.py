"""Usage: fpsim2_pairs.py DB.h5 [FILE.csv]. Builds FPSim2's database from a file or, without one, counts its pairs."""

import sys

from FPSim2 import FPSim2Engine
from FPSim2.io import create_db_file

if len(sys.argv) > 2:
    import pandas as pd

    molecules = [[smiles, row] for row, smiles in enumerate(pd.read_csv(sys.argv[2]).smiles)]
    create_db_file(molecules, sys.argv[1], "smiles", "Morgan", {"radius": 2, "fpSize": 2048})
else:
    # With several workers, release 0.7.4 crashes in about two runs of three.
    print(FPSim2Engine(sys.argv[1]).symmetric_distance_matrix(0.4, n_workers=1).nnz // 2)
