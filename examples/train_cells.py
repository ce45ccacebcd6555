"""Cell types from expression: softmax regression in JAX, on sparse counts, with the bundle's class weights.

aliquot export pbmc68k_reduced.h5ad --layer raw --sparse --labels bulk_labels --method stratified --out pbmc
python examples/train_cells.py pbmc
"""

import sys

import jax
import jax.numpy as jnp
import numpy as np

sys.path.insert(0, sys.argv[1])
from load import open_bundle

Tree = dict[str, jax.Array]

bundle = open_bundle(sys.argv[1])
weights = jnp.asarray(bundle.class_weights())


def logits(model: Tree, batch: Tree) -> jax.Array:
    return batch["counts"] @ model["slope"] + model["bias"]


def loss(model: Tree, batch: Tree) -> jax.Array:
    label = batch["y"][:, 0].astype(int)
    log_p = jax.nn.log_softmax(logits(model, batch))[jnp.arange(len(label)), label]
    return -jnp.mean(batch["y_mask"][:, 0] * weights[label] * log_p)


gradient = jax.jit(jax.grad(loss))
model = {"slope": jnp.zeros((len(bundle.names("counts")), len(weights))), "bias": jnp.zeros(len(weights))}
for epoch in range(20):
    for batch in bundle["train"].jax(32, shuffle=True, epoch=epoch, drop_last=True):
        model = jax.tree.map(lambda value, slope: value - 0.02 * slope, model, gradient(model, batch))

test = next(bundle["test"].jax(len(bundle["test"])))
truth = np.asarray(test["y"][:, 0], int)
accuracy = np.mean(logits(model, test).argmax(axis=1) == truth)
print(f"test accuracy {accuracy:.3f}, chance {np.bincount(truth).max() / len(truth):.3f}")
