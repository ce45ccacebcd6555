"""The strand of a nanopore read, from its bases and their qualities: logistic regression in JAX, on ragged reads.

A BAM stores every read as the reference's strand, but the errors were made on the strand that was sequenced.

aliquot export ecoli_nanopore.bam --ragged --labels strand --fractions 0.7,0.3 --out ecoli
python examples/train_reads.py ecoli
"""

import sys

import jax
import jax.numpy as jnp
import numpy as np

sys.path.insert(0, sys.argv[1])
from load import Split, open_bundle


def profiles(split: Split) -> tuple[jax.Array, jax.Array]:
    """For each read, the mean quality of each pair of bases relative to the read's own mean, and its label."""
    features, labels = [], []
    for read in split:
        bases, quality = read["sequence"].astype(np.float32), read["quality_scores"].astype(np.float32)
        pairs = np.einsum("ia,ib->iab", bases[:-1], bases[1:]).reshape(-1, 16)
        features.append((quality[1:] / quality.mean() - 1) @ pairs / (pairs.sum(axis=0) + 1))
        labels.append(read["y"][0])
    return jnp.asarray(np.array(features)), jnp.asarray(np.array(labels))


bundle = open_bundle(sys.argv[1])
(x, y), (test_x, test_y) = profiles(bundle["train"]), profiles(bundle["test"])
centre, scale = x.mean(axis=0), x.std(axis=0)


def logit(weights: jax.Array, features: jax.Array) -> jax.Array:
    return (features - centre) / scale @ weights[1:] + weights[0]


gradient = jax.jit(jax.grad(lambda weights: jnp.mean(jax.nn.softplus((1 - 2 * y) * logit(weights, x)))))
weights = jnp.zeros(17)
for _ in range(300):
    weights -= 0.5 * gradient(weights)

accuracy = jnp.mean((logit(weights, test_x) > 0) == test_y)
print(f"test accuracy {accuracy:.3f}, chance {jnp.maximum(test_y.mean(), 1 - test_y.mean()):.3f}")
