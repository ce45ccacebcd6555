import type { Spans, SpanSimilarity } from '../../dataset/similarity.ts';
import { FLAG } from '../../formats/sam/flags.ts';
import type { Contig } from '../../formats/sam/region.ts';
import type { ReadContext, ReadDataset } from './dataset.ts';
import { wholeField } from './source/columns.ts';
import { readField } from './source/fields.ts';

export const REPEATS = 'the same sequence at another place, as in repeats and paralogues';

/** The header's contigs, lengthened where reads lie past their ends. */
export function coveringContigs({ contigs, catalogue }: Pick<ReadDataset, 'contigs' | 'catalogue'>): Contig[] {
  const covering = [...contigs];
  for (const { contig, end } of catalogue.extents) {
    if (end > contigs[contig].length) covering[contig] = { ...contigs[contig], length: end };
  }
  return covering;
}

/** An unmapped read lies nowhere, even if it has been given its mate's position. */
function spansOf(dataset: ReadDataset): Spans {
  const { whole, length } = dataset;
  const memory = (): SharedArrayBuffer => new SharedArrayBuffer(4 * length);
  const reference = wholeField(whole, 'contig', new Int32Array(memory()));
  const start = wholeField(whole, 'start', new Uint32Array(memory()));
  const end = wholeField(whole, 'end', new Uint32Array(memory()));
  for (const part of whole.parts) {
    const flags = readField(whole.store, part, 'flag');
    for (let i = 0, row = part.first; i < flags.length; i++, row++) {
      if (!(flags[i] & FLAG.unmapped) && reference[row] >= 0 && start[row] < end[row]) continue;
      reference[row] = -1;
      start[row] = end[row] = 0;
    }
  }
  return { references: coveringContigs(dataset), reference, start, end };
}

export async function readSimilarity(context: ReadContext): Promise<SpanSimilarity> {
  return {
    type: 'spans',
    spans: await context.stage('reads.spans', null, async ({ dataset }) => spansOf(dataset)),
    unchecked: [REPEATS, 'the sequence of reads with no position'],
  };
}
