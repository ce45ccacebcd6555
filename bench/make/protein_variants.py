"""Writes synthetic variants of one protein of 120 residues, each with five substitutions: all are neighbours.

Usage: protein_variants.py OUT COUNT
"""

import random
import sys

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"

generator = random.Random(0)
parent = generator.choices(AMINO_ACIDS, k=120)
with open(sys.argv[1], "w") as out:
    for number in range(int(sys.argv[2])):
        variant = parent.copy()
        for position in generator.sample(range(len(parent)), 5):
            variant[position] = generator.choice(AMINO_ACIDS)
        out.write(f">{number}\n{''.join(variant)}\n")
