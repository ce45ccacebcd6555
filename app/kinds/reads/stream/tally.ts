// The pass that counts the reads by their ties. It keeps a few numbers for each segment and block, and none for a read.
import type { Segment } from '../../../formats/sam/file.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { formatCount } from '../../../runtime/wording.ts';
import { defineScan, type Planned, scanFiles } from '../source/scan.ts';
import type { Selection } from '../source/selection.ts';
import { Sum, type Totals, totalsOf } from '../source/totals.ts';
import { NOWHERE, ownBlock, type Ties, tiesOf } from './ties.ts';
import { addWitnesses, EVERY_NAME, type Witness, type Witnesses, witnessOf } from './witnesses.ts';

/** A read's number is held in 32 bits. */
const MAX_STREAMED_READS = 4_000_000_000;
const MAX_BLOCKS = 1_000_000;

/** Between contigs there are hundreds of ways to be tied. Between blocks there can be one for every stray pair. */
const MOST_LOTS = 50_000;

/** The reads that have the same ties, and so the same fate under any split. */
export interface Lot {
  ties: Ties;
  reads: number;
  longest: number;
}

class Lots {
  readonly all = new Map<number | string, Lot>();
  private last?: Lot;

  add(ties: Ties, reads: number, longest: number): void {
    if (this.last?.ties !== ties) {
      const key = typeof ties === 'number' ? ties : ties.join();
      this.all.set(key, (this.last = this.all.get(key) ?? { ties, reads: 0, longest: 0 }));
    }
    this.last.reads += reads;
    if (longest > this.last.longest) this.last.longest = longest;
  }
}

export interface Streaming {
  selection: Selection;
  blockSize: number;
}

export const tallySegments = defineScan('reads.tally', (batch, file, input: Streaming & Pick<Witnesses, 'below'>) => {
  const { blockSize, below } = input;
  const lots = new Lots();
  const witnesses: Witness[] = [];
  const totals = totalsOf(batch, file.name, (record) => {
    const ties = tiesOf(record, file, blockSize);
    lots.add(ties, 1, record.length);
    const witness = below > 0 && witnessOf(record, file, ties, below);
    if (witness) witnesses.push(witness);
  });
  return { totals, witnesses, lots: [...lots.all.values()] };
});

/** Each segment that has selected reads: its file, its fields, and the number of its first read. */
const PART_FIELDS = 6;

export interface Tally {
  totals: Totals;
  /** The reads of each file, and their bases. */
  lengths: number[];
  bases: number[];
  /** For `partsOf`. */
  parts: Float64Array;
  /** Of the blocks in which reads start, ascending, with their reads. */
  keys: Float64Array;
  counts: Uint32Array;
  /** Unless they were too many to keep. */
  lots?: Lot[];
  witnesses: Witnesses;
}

export interface TalliedPart {
  source: number;
  segment: Segment;
  first: number;
  count: number;
}

export function partCount({ parts }: Tally): number {
  return parts.length / PART_FIELDS;
}

/** The segments that hold the reads `from` to `to - 1`. */
export function* partsOf(tally: Tally, from = 0, to = Infinity): Generator<TalliedPart> {
  const { parts, totals } = tally;
  const firstOf = (part: number): number => parts[(part + 1) * PART_FIELDS - 1] ?? totals.length;
  let part = 0;
  for (let high = partCount(tally); part < high;) {
    const middle = (part + high) >>> 1;
    if (firstOf(middle + 1) <= from) part = middle + 1;
    else high = middle;
  }
  for (; part < partCount(tally) && firstOf(part) < to; part++) {
    const [source, start, end, size, skip, first] = parts.subarray(part * PART_FIELDS);
    yield { source, segment: { start, end, size, skip }, first, count: firstOf(part + 1) - first };
  }
}

export async function tallyReads(files: Planned[], streaming: Streaming, name: string, job: Job): Promise<Tally> {
  const sum = new Sum();
  const [lengths, bases] = [files.map(() => 0), files.map(() => 0)];
  const parts: number[] = [];
  const counts = new Map<number, number>();
  let lots: Lots | undefined = new Lots();
  const witnesses: Witnesses = { below: EVERY_NAME, reads: [] };
  const input = { ...streaming, below: witnesses.below };
  const pass = { scan: tallySegments, input, stage: 'Counting reads' };
  for await (const { source, segment, found } of scanFiles(files, pass, job)) {
    const { start, end, size, skip = 0 } = segment;
    if (found.totals.length > 0) parts.push(source, start, end, size, skip, sum.length);
    sum.add(found.totals);
    lengths[source] += found.totals.length;
    bases[source] += found.totals.counts.bases;
    for (const { ties, reads, longest } of found.lots) {
      const own = ownBlock(ties);
      if (own !== NOWHERE) counts.set(own, (counts.get(own) ?? 0) + reads);
      lots?.add(ties, reads, longest);
    }
    addWitnesses(witnesses, found.witnesses);
    // Later tasks need not send what would be thrown away.
    input.below = witnesses.below;
    if (lots && lots.all.size > MOST_LOTS) lots = undefined;
    if (counts.size > MAX_BLOCKS) {
      throw new InputError(
        `The reads of ${name} lie in over ${formatCount(MAX_BLOCKS)} contigs or blocks, which is the limit.`,
        'Choose a larger --block-size, or some --contigs.',
      );
    }
    if (sum.length > MAX_STREAMED_READS) {
      throw new InputError(
        `There are over ${formatCount(MAX_STREAMED_READS)} reads in ${name}, which is the limit for --stream.`,
        'Choose fewer with --contigs or --sample.',
      );
    }
  }
  const keys = Float64Array.from(counts.keys()).sort();
  return {
    ...{ totals: sum.finish(), lengths, bases, keys, witnesses },
    parts: Float64Array.from(parts),
    counts: Uint32Array.from(keys, (key) => counts.get(key) ?? 0),
    lots: lots && [...lots.all.values()],
  };
}
