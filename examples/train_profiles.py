"""Where a protein binds: a convolutional network in PyTorch, and the motif that it finds on a held-out chromosome.

aliquot export synthetic-peaks.narrowPeak --reference synthetic-genome.fasta --tracks synthetic-binding.bam \\
    --length 512 --track-length 256 --bin 8 --count starts --stranded --jitter 128 --background 1 \\
    --test-contigs chr2 --valid-contigs chr6 --clean --out binding
python examples/train_profiles.py binding
"""

import sys
from collections import Counter

import torch
from torch import nn

sys.path.insert(0, sys.argv[1])
from load import open_bundle

BIN, REACH, WORD = 8, 33, 10

torch.manual_seed(0)
bundle = open_bundle(sys.argv[1])
bound = nn.Sequential(nn.Conv1d(4, 16, 13, padding=6), nn.MaxPool1d(BIN), nn.ReLU(), nn.Conv1d(16, 1, 1), nn.Sigmoid())
# How strongly each bin is bound is spread over the bins around it, as the log of each strand's expected reads.
model = nn.Sequential(bound, nn.Conv1d(1, 2, REACH))
optimiser = torch.optim.AdamW(model.parameters(), lr=1e-2, weight_decay=0.5)

loader = bundle["train"].loader(32, shuffle=True, jitter=True, reverse_complement=True)
for _ in range(200):
    for batch in loader:
        optimiser.zero_grad()
        nn.functional.poisson_nll_loss(model(batch["sequence"].float().mT - 0.25), batch["coverage"]).backward()
        optimiser.step()

test = bundle["test"].torch()[:]
sequence = (test["sequence"].float() - 0.25).requires_grad_()
predicted = model(sequence.mT).exp()
mean = bundle["train"].torch()[:]["coverage"].mean(dim=0).expand_as(predicted)
correlation = torch.stack([test["coverage"], predicted, mean]).flatten(1).corrcoef()[0]
print(f"test correlation {correlation[1]:.3f}, mean profile {correlation[2]:.3f}")

# In each peak, the word whose bases add most to the predicted reads. Its two strands count as one.
importance = (torch.autograd.grad(predicted.sum(), sequence)[0] * sequence).sum(dim=2)
starts = importance.unfold(1, WORD, 1).sum(dim=2).argmax(dim=1)
words: Counter[str] = Counter()
for row in test["y"][:, 0].nonzero()[:, 0]:
    word = sequence[row, starts[row] : starts[row] + WORD]
    words[max("".join("ACGT"[base] for base in strand.argmax(dim=1)) for strand in (word, word.flip(0, 1)))] += 1
motif, peaks = words.most_common(1)[0]
print(f"motif {motif}, the strongest word in {peaks} of {words.total()} test peaks")
