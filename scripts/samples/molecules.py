"""Writes synthetic-molecules.csv: analogue series, as a medicinal chemistry project leaves them.

Nothing in it was measured. Potency depends mostly on the series, so a random split, which puts analogues on both
sides, flatters any model.
"""

import csv
import itertools
import random
from datetime import date, timedelta
from pathlib import Path

from rdkit import Chem
from rdkit.Chem import rdMolDescriptors

OUT = Path(__file__).parents[2] / "resources/samples/synthetic-molecules.csv"

# Each core takes a small substituent at {small} and an amine at {amine}.
CORES = {
    "quinazoline": "COc1cc2ncnc(Nc3cccc({small})c3)c2cc1OCC{amine}",
    "pyrazole": "FC(F)(F)c1cc(-c2ccc({small})cc2)n(-c2ccc(cc2)S(=O)(=O){amine})n1",
    "indole": "Cc1c(CC(=O){amine})c2cc({small})ccc2n1C(=O)c1ccco1",
    "benzimidazole": "Cn1c(SCC(O)C{amine})nc2cc({small})ccc21",
    "quinolone": "OC(=O)c1cn(C2CC2)c2c({small})c({amine})c(F)cc2c1=O",
    "thiazole": "Cc1nc(NC(=O)Nc2ccccc2{small})sc1C(=O){amine}",
    "coumarin": "O=c1cc(C{amine})c2cc({small})c3OC(C)(C)C=Cc3c2o1",
    "purine": "CC(C)n1cnc2c(NCc3ccc({small})cn3)nc({amine})nc21",
    "oxazolidinone": "CC(=O)NC[C@H]1CN(c2ccc({amine})c({small})c2)C(=O)O1",
    "benzodiazepine": "O=C1CN=C(c2ccccc2F)c2cc({small})ccc2N1CCC{amine}",
    "oxadiazole": "C1C2CC3CC1CC(C2)(C3)c1noc(n1)-c1cc({small})cc(C{amine})c1",
    "chalcone": "Oc1cc(OCCCC{amine})ccc1C(=O)/C=C/c1ccc({small})s1",
    "hydantoin": "O=C1NC2(CCOc3ccc({small})cc32)C(=O)N1CC(=O){amine}",
    "triazine": "N#CC(C)(C)Nc1nc({amine})nc(Oc2cncc({small})c2)n1",
    "imidazopyridine": "CS(=O)(=O)c1ccc(cc1)-c1nc2ccc({small})cn2c1C{amine}",
    "pyrrolidine": "CC(C)(C)[C@H](NC(=O)c1ccc({small})[nH]1)C(=O)N1C[C@H](O)C[C@H]1C(=O){amine}",
    "acridine": "CC(CCC{amine})Nc1c2CCCCc2nc2cc({small})ccc12",
    "phthalazinone": "O=c1[nH]nc(Cc2ccc({small})c(c2)C(=O){amine})c2ccccc12",
    "thienopyridine": "CCOC(=O)c1c(N)sc2CN(CCc12)Cc1cc({small})ccc1{amine}",
    "dihydropyridine": "COC(=O)C1=C(C)NC(COCC{amine})=C(C#N)C1c1cccc({small})c1",
}
SMALL = ["F", "Cl", "Br", "C", "OC", "C#N", "C(F)(F)F", "OC(F)F"]
AMINES = ["N(C)C", "N(CC)CC", "N7CCCC7", "N7CCCCC7", "N7CCOCC7", "N7CCN(C)CC7", "NC7CC7", "N7CCC(O)CC7"]
COLUMNS = ["id", "smiles", "series", "registered", "pIC50", "active"]


def main() -> None:
    rng = random.Random(7)
    effect = {group: rng.gauss(0, 0.2) for group in SMALL + AMINES}
    rows = []
    for number, (series, core) in enumerate(CORES.items()):
        base = rng.uniform(4.6, 8.0)
        for small, amine in rng.sample(list(itertools.product(SMALL, AMINES)), rng.randint(10, 42)):
            mol = Chem.MolFromSmiles(core.format(small=small, amine=amine))
            lipophilicity = rdMolDescriptors.CalcCrippenDescriptors(mol)[0]
            potency = round(base + effect[small] + effect[amine] + 0.1 * (lipophilicity - 3) + rng.gauss(0, 0.2), 2)
            day = date(2021, 1, 4) + timedelta(days=40 * number + rng.randrange(200))
            labels = [f"{potency:.2f}" if rng.random() > 0.08 else "", str(int(potency >= 6.5))]
            rows.append([Chem.MolToSmiles(mol), series, day.isoformat(), *labels])
    rows.sort(key=lambda row: row[2])

    # The flaws of real registries: a salt, a repeat that disagrees, and two structures with a slip of the pen.
    rows[60][0] += ".Cl"
    rows[200] = [*rows[150][:2], rows[200][2], "", str(1 - int(rows[150][4]))]
    rows[90][0] = "Cc1ccc2nc(CN(C)C)nc2c1"
    rows[310][0] = "CN(C)(C)CCOc1ccccc1C#N"

    with OUT.open("w", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        writer.writerows([f"SYN-{number:04}", *row] for number, row in enumerate(rows, 1))


if __name__ == "__main__":
    main()
