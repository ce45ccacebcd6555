import type { Groups } from '../../../dataset/similarity.ts';
import type { ReadFile, Segment } from '../../../formats/sam/file.ts';
import { type Naming, namingOf } from '../../../formats/sam/naming.ts';
import { BamRecord } from '../../../formats/sam/record.ts';
import { discard } from '../../../runtime/buffers.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { Excerpt } from '../source/excerpt.ts';
import { readField } from '../source/fields.ts';
import { readSelected, type Selection } from '../source/selection.ts';

const SAMPLED_NAMES = 2000;
const ENOUGH_NAMES = 10;

type Place = Pick<Selection, 'region' | 'contigs'>;

const firstNames = defineTask(
  'reads.firstNames',
  async ({ file, segment, place }: { file: ReadFile; segment: Segment; place: Place }) => {
    // Only CRAM needs the place, since its reference may lack the other contigs.
    const selection = { ...(file.format === 'CRAM' && place), minMapq: 0, excludedFlags: 0 };
    const { bytes, starts, overhang } = await readSelected(file, segment, selection);
    const record = new BamRecord(bytes);
    return { names: starts.slice(0, SAMPLED_NAMES).map((at) => record.moveTo(at).name), overhang };
  },
);

/** How the file names its reads, judging by the first of them, whatever the filters keep. */
export async function findNaming(
  file: ReadFile,
  segments: Iterable<Segment>,
  { region, contigs }: Place,
  job: Job,
): Promise<Naming> {
  const sample = [];
  let skip = 0;
  for (const segment of segments) {
    const { names, overhang } = await job.run(
      firstNames({ file, segment: { ...segment, skip: segment.skip ?? skip }, place: { region, contigs } }),
    );
    if (sample.push(...names) >= ENOUGH_NAMES) break;
    skip = overhang;
  }
  return namingOf(sample);
}

/** The reads that one pass takes, which sets the size of its table. */
const PASS_READS = 2 ** 20;
const MAX_PASSES = 16;

/** The two halves of a hash, and one more than the first record that had it. */
const SLOT = 3;

/** Turns "the first record of my template" into numbers from 0, in order of appearance. */
function numberInOrder(templates: Int32Array): void {
  for (let record = 0, next = 0; record < templates.length; record++) {
    const first = templates[record];
    if (first >= 0) templates[record] = first === record ? next++ : templates[first];
  }
}

/**
 * Groups the records of each template: mates, and secondary and supplementary alignments. Undefined if every record
 * stands alone. Each pass over the stored hashes takes one share of them, so that the table stays small.
 */
export const findTemplates = defineTask(
  'reads.templates',
  ({ excerpt: { store, parts }, length }: { excerpt: Excerpt; length: number }, job): Groups | undefined => {
    const passes = Math.min(MAX_PASSES, 2 ** Math.ceil(Math.log2(Math.max(1, length / PASS_READS))));
    // Always more slots than a pass has distinct hashes, but for a file that was made to crowd one pass.
    const slots = 2 ** Math.ceil(Math.log2((1.5 * length) / passes + 1024));
    const table = new Int32Array(slots * SLOT);
    let templates: Groups | undefined;

    for (let pass = 0; pass < passes; pass++) {
      table.fill(0);
      let used = 0;
      for (const part of parts) {
        job.progress('Pairing mates', pass * length + part.first, passes * length);
        const lows = readField(store, part, 'templateLow');
        const highs = readField(store, part, 'templateHigh');
        for (let row = 0; row < lows.length; row++) {
          const low = lows[row];
          const high = highs[row];
          if ((high & (passes - 1)) !== pass || (low | high) === 0) continue;
          let at = (low & (slots - 1)) * SLOT;
          while (table[at + 2] !== 0 && (table[at] !== low || table[at + 1] !== high)) at = (at + SLOT) % table.length;
          if (table[at + 2] === 0) {
            if (++used === slots) throw new Error('The names of the reads do not hash evenly.');
            table[at] = low;
            table[at + 1] = high;
            table[at + 2] = part.first + row + 1;
          } else {
            templates ??= new Int32Array(new SharedArrayBuffer(4 * length)).fill(-1);
            const first = table[at + 2] - 1;
            templates[first] = templates[part.first + row] = first;
          }
        }
      }
    }
    discard(table);
    if (templates) numberInOrder(templates);
    return templates;
  },
);
