import { expect, test } from 'vitest';
import { Job } from '../../../../runtime/job.ts';
import { AMINO_ACIDS, corpusTexts, families, hasCorpus, opposite, sourceOf } from '../families.testing.ts';
import { identities } from '../global/alignment.ts';
import { pack } from '../global/packed.ts';
import { rowsUpTo, type SequenceSource } from '../source.ts';
import { screenedCandidates } from './prefilter.ts';

/** Sets the prefilter's candidates beside an alignment of every pair, for one query in `step`. */
async function measure(source: SequenceSource, threshold: number, step: number) {
  const job = new Job();
  const packed = await pack(source, rowsUpTo(source), job);
  const ranks = Uint32Array.from(packed.rows.keys());
  let [pairs, passed, neighbours, found] = [0, 0, 0, 0];
  for await (const { start, targets } of screenedCandidates(packed, threshold, { index: 0, count: 1 }, job)) {
    targets.forEach((candidates, i) => {
      const query = start + i;
      if (query % step !== 0) return;
      const close = identities(packed, query, ranks.subarray(0, query), job).map((value) => +(value >= threshold));
      pairs += query;
      passed += candidates.length;
      neighbours += close.reduce((sum, one) => sum + one, 0);
      found += candidates.reduce((sum, target) => sum + close[target], 0);
    });
  }
  return { neighbours, recall: found / neighbours, passing: passed / pairs };
}

test.skipIf(!hasCorpus)('99% of the pairs of pdbbind.fasta at 30% pass, if the public files are here', async () => {
  const { neighbours, recall, passing } = await measure(sourceOf(corpusTexts('pdbbind.fasta'), 'protein'), 0.3, 50);
  expect(neighbours).toBeGreaterThan(3000);
  expect(recall).toBeGreaterThanOrEqual(0.99);
  expect(passing).toBeLessThan(0.15);
});

test('most proteins pass even if their changes are spread evenly and spare no conserved stretch', async () => {
  const proteins = families(AMINO_ACIDS, [30, 60, 110, 150, 250, 400], 0.55);
  const { neighbours, recall } = await measure(sourceOf(proteins, 'protein'), 0.3, 1);
  expect(neighbours).toBeGreaterThan(200);
  expect(recall).toBeGreaterThan(0.95);
});

test('DNA at 80% passes on either strand, and unrelated DNA does not', async () => {
  const texts = families('ACGT', [25, 45, 80, 150, 400], 0.14).map((text, i) => (i % 2 ? opposite(text) : text));
  const { neighbours, recall, passing } = await measure(sourceOf(texts, 'dna'), 0.8, 1);
  expect(neighbours).toBeGreaterThan(50);
  expect(recall).toBe(1);
  expect(passing).toBeLessThan(0.25);
});
