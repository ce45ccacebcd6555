"""GPI anchors from a protein's last residues: a convolutional network in PyTorch, with no homologues across splits.

aliquot export netgpi.fasta --labels label --method similarity --threshold 0.3 --out netgpi
python examples/train_sequences.py netgpi
"""

import sys

import torch
from torch import nn

sys.path.insert(0, sys.argv[1])
from load import open_bundle

torch.manual_seed(0)
bundle = open_bundle(sys.argv[1])
model = nn.Sequential(nn.Conv1d(20, 32, 11), nn.ReLU(), nn.AdaptiveMaxPool1d(1), nn.Flatten(), nn.Linear(32, 2))
optimiser = torch.optim.Adam(model.parameters(), lr=3e-3)
loss = nn.CrossEntropyLoss(weight=torch.from_numpy(bundle.class_weights()))

loader = bundle["train"].loader(64, shuffle=True)
for _ in range(5):
    for batch in loader:
        optimiser.zero_grad()
        loss(model(batch["sequence"].float().mT), batch["y"][:, 0].long()).backward()
        optimiser.step()

test = bundle["test"].torch()[:]
with torch.no_grad():
    score, positive = model(test["sequence"].float().mT).softmax(dim=1)[:, 1], test["y"][:, 0] == 1
auroc = (score[positive, None] > score[~positive]).float().mean()
print(f"test AUROC {auroc:.3f}, chance 0.500")
