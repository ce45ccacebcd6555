"""What scikit-learn makes of the float32 rows on standard input, for the tests of both tensor backends.

Usage: scikit_learn.py DIMENSIONS COMPONENTS
"""

import json
import sys

import numpy as np
from sklearn.decomposition import PCA
from sklearn.neighbors import NearestNeighbors

dimensions, components = map(int, sys.argv[1:])
points = np.frombuffer(sys.stdin.buffer.read(), np.float32).reshape(-1, dimensions).astype(np.float64)
pca = PCA(components, svd_solver="full")
scores = pca.fit_transform(points)
# A component's sign is arbitrary. Aliquot makes its largest score positive.
scores *= np.sign(scores[np.abs(scores).argmax(axis=0), np.arange(components)])
distances, _ = NearestNeighbors(n_neighbors=15).fit(scores).kneighbors(scores)
answer = {"scores": scores, "explained": pca.explained_variance_ratio_, "distances": distances}
json.dump({name: values.ravel().tolist() for name, values in answer.items()}, sys.stdout)
