"""Genotypes from pileups: a network in PyTorch that looks at each read and pools them, and its calls on other reads.

aliquot export reads.bam --reference genome.fa --candidates --truth truth.vcf \\
    --encoding pileup --length 21 --method leak-free --out sites
python examples/train_genotypes.py sites [OTHER_BUNDLE]
"""

import sys

import torch
from torch import Tensor, nn

sys.path.insert(0, sys.argv[1])
from load import open_bundle

REFERENCE_ROWS, WIDTH = 5, 16
# Simulated reads teach nothing true of mapping qualities and insert sizes.
CHANNELS = ["strand", "base_quality", "supports_variant", "differs_from_reference"]

torch.manual_seed(0)
bundle = open_bundle(sys.argv[1])
channels = [bundle.names("pileup").index(name) for name in CHANNELS]
each_read = nn.Sequential(nn.Linear(3 * len(channels), WIDTH), nn.ReLU())
head = nn.Sequential(nn.BatchNorm1d(WIDTH + 1), nn.Linear(WIDTH + 1, WIDTH), nn.ReLU(), nn.Linear(WIDTH, 3))
model = nn.ModuleList([each_read, head])


def predict(batch: dict[str, Tensor]) -> Tensor:
    reads = batch["pileup"][:, REFERENCE_ROWS:, :, channels] / 254
    centre = reads.shape[2] // 2
    covers = reads[:, :, centre, :1] > 0
    depth = covers.sum(dim=1).clamp(min=1)
    # An indel shows in the column after its site.
    seen = each_read(torch.cat([reads[:, :, centre], reads[:, :, centre + 1], reads.mean(dim=2)], dim=2))
    logits: Tensor = head(torch.cat([(seen * covers).sum(dim=1) / depth, depth.log()], dim=1))
    return logits


optimiser = torch.optim.Adam(model.parameters(), lr=3e-3)
loader = bundle["train"].loader(32, shuffle=True, drop_last=True)
for _ in range(30):
    for batch in loader:
        optimiser.zero_grad()
        nn.functional.cross_entropy(predict(batch), batch["y"][:, 0].long()).backward()
        optimiser.step()

model.eval()
test = bundle["test"].torch()[:]
called, truth = predict(test).argmax(dim=1), test["y"][:, 0].long()
print(f"test accuracy {(called == truth).float().mean():.3f}, chance {truth.bincount().max() / len(truth):.3f}")

for other in map(open_bundle, sys.argv[2:]):
    sites = other.join(*other).torch()[:]
    called, truth = predict(sites).argmax(dim=1), sites["y"][:, 0].long()
    true, false = called[truth > 0], called[truth == 0]
    right = (true == truth[truth > 0]).sum()
    print(f"{other.path.name}: called {(true > 0).sum()} of {len(true)} true variants, {right} with the right genotype")
    print(f"{other.path.name}: called {(false > 0).sum()} of {len(false)} false candidates")
