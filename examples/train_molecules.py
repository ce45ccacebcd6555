"""Blood-brain barrier penetration: a message-passing network in PyTorch, on ragged graphs and a similarity split.

aliquot export molnet:bbbp --encoding graph --method similarity --threshold 0.4 --out bbbp
python examples/train_molecules.py bbbp
"""

import sys

import torch
from torch import Tensor, nn

sys.path.insert(0, sys.argv[1])
from load import open_bundle

WIDTH = 48

torch.manual_seed(0)
bundle = open_bundle(sys.argv[1])
features = bundle.tensors["node_features"]["shape"][1]
embed = nn.Sequential(nn.BatchNorm1d(features), nn.Linear(features, WIDTH))
layers = [nn.Linear(WIDTH, WIDTH) for _ in range(2)]
head = nn.Linear(WIDTH, 1)
model = nn.ModuleList([embed, *layers, head])


def predict(batch: dict[str, Tensor]) -> Tensor:
    source, target = batch["edge_index"].long()
    atoms = embed(batch["node_features"].float())
    for layer in layers:
        atoms = layer(atoms.index_add(0, target, atoms[source])).relu()
    molecules = torch.zeros(len(batch["y"]), WIDTH).index_add(0, batch["batch"], atoms)
    logits: Tensor = head(molecules / 25)
    return logits


optimiser = torch.optim.Adam(model.parameters(), lr=3e-3)
loader = bundle["train"].loader(64, shuffle=True)
for _ in range(15):
    for batch in loader:
        known = batch["y_mask"]
        optimiser.zero_grad()
        nn.functional.binary_cross_entropy_with_logits(predict(batch)[known], batch["y"][known]).backward()
        optimiser.step()

model.eval()
test = bundle["test"].torch()[:]
with torch.no_grad():
    score, positive = predict(test)[:, 0], test["y"][:, 0] == 1
auroc = (score[positive, None] > score[~positive]).float().mean()
print(f"test AUROC {auroc:.3f}, chance 0.500")
