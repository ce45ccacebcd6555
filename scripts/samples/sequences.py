"""Writes resources/samples/synthetic-sequences.fasta: invented protein families, so that a random split leaks."""

import random
import textwrap
from pathlib import Path

TARGET = Path(__file__).parents[2] / "resources/samples/synthetic-sequences.fasta"
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
# Roughly their shares in natural proteins, in percent.
WEIGHTS = [8, 1.5, 5.5, 7, 4, 7, 2, 6, 6, 10, 2.5, 4, 4.5, 4, 5.5, 6.5, 5.5, 7, 1, 3]
HYDROPHOBIC = "AILLVVFM"
ORGANISMS = ["animal", "plant", "fungus", "bacterium"]
FAMILY_SIZES = [30, 24, 20, 18, 16, 14] + [12, 10, 9, 8, 7, 6] * 3 + [5, 4, 3, 2] * 6 + [1] * 38


def residues(rng: random.Random, count: int) -> str:
    return "".join(rng.choices(AMINO_ACIDS, WEIGHTS, k=count))


def ancestor(rng: random.Random, membrane: bool) -> str:
    """Membrane proteins get a hydrophobic helix, and some others the P-loop GxxxxGKS."""
    if membrane:
        feature = "".join(rng.choices(HYDROPHOBIC, k=21))
    else:
        feature = f"G{residues(rng, 4)}GKS" if rng.random() < 0.4 else ""
    return residues(rng, rng.randint(30, 90)) + feature + residues(rng, rng.randint(60, 130))


def descendant(rng: random.Random, sequence: str, divergence: float) -> str:
    changed = []
    for residue in sequence:
        chance = rng.random()
        if chance < 0.03 * divergence:
            changed.append(residue + residues(rng, rng.randint(1, 4)))
        elif chance >= divergence:
            changed.append(residue)
        elif chance >= 0.08 * divergence:
            changed.append(residues(rng, 1))
    return "M" + "".join(changed)


def main() -> None:
    rng = random.Random(7)
    records = []
    for family, size in enumerate(FAMILY_SIZES, start=1):
        membrane = rng.random() < 0.4
        root = ancestor(rng, membrane)
        for _ in range(size):
            fields = (
                f"family=F{family:02} organism={rng.choice(ORGANISMS)} label={'membrane' if membrane else 'soluble'}"
            )
            records.append((fields, descendant(rng, root, rng.uniform(0.03, 0.35))))
    rng.shuffle(records)
    with TARGET.open("w", newline="\n") as out:
        for number, (fields, sequence) in enumerate(records, start=1):
            out.write(f">SYN{number:04} synthetic protein {fields}\n{textwrap.fill(sequence, 60)}\n")


if __name__ == "__main__":
    main()
