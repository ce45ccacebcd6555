import type { Pairs } from '../../../../dataset/similarity.ts';
import type { Job } from '../../../../runtime/job.ts';
import { defineTask, shared } from '../../../../runtime/task.ts';
import { cut, Found, type Run, type Share, shareOf } from '../found.ts';
import type { SequenceSource } from '../source.ts';
import { HIGH, K, LOW, MOST_RECORDS, sketch } from './sketch.ts';

export interface KmerSearch {
  /** The records to compare. Each from `firstQuery` on is compared with all before it. */
  rows: Uint32Array;
  firstQuery: number;
  thinning: number;
}

/** Which records share which k-mers. Records go by their place in the search's `rows`. */
interface Index {
  /** How many different k-mers each record has. */
  sizes: Uint32Array;
  /** The ascending records of each k-mer, one k-mer after another. */
  holders: Uint32Array;
  /** From `offsets[record]`: where in `holders` each k-mer starts that the record shares with an earlier one. */
  lists: Uint32Array;
  offsets: Uint32Array;
  /** The steps that counting each record's shared k-mers takes. */
  costs: Float64Array;
}

const STEPS_PER_TASK = 2 ** 21;

function sharedWords(length: number): Uint32Array {
  return new Uint32Array(new SharedArrayBuffer(4 * length));
}

const indexTask = defineTask(
  'sequences.indexKmers',
  ({ words, records }: { words: Uint32Array; records: number }, job): Index => {
    new BigUint64Array(words.buffer).sort();
    /** Visits each k-mer of each record once, with how many earlier records have it. */
    function visitEntries(visit: (record: number, earlier: number) => void): void {
      job.check();
      for (let i = 0, earlier = 0; i < words.length; i += 2) {
        const difference = i > 0 && words[i + HIGH] === words[i - 2 + HIGH] ? words[i + LOW] ^ words[i - 2 + LOW] : -1;
        if (difference === 0) continue;
        earlier = difference >>> 24 === 0 ? earlier + 1 : 0;
        visit(words[i + LOW] % MOST_RECORDS, earlier);
      }
    }

    const sizes = sharedWords(records);
    const offsets = sharedWords(records + 1);
    const costs = new Float64Array(records);
    let holderCount = 0;
    visitEntries((record, earlier) => {
      sizes[record]++;
      costs[record] += earlier;
      if (earlier > 0) offsets[record + 1]++;
      if (earlier > 0) holderCount += earlier === 1 ? 2 : 1;
    });
    for (let record = 0; record < records; record++) offsets[record + 1] += offsets[record];

    const holders = sharedWords(holderCount);
    const lists = sharedWords(offsets[records]);
    const next = offsets.slice();
    let end = 0;
    let previous = 0;
    visitEntries((record, earlier) => {
      if (earlier === 1) holders[end++] = previous;
      if (earlier > 0) {
        lists[next[record]++] = end - earlier;
        holders[end++] = record;
      }
      previous = record;
    });
    return { sizes, holders, lists, offsets, costs };
  },
);

export type KmerIndex = Omit<Index, 'costs'>;

/** The earlier records that share k-mers with `query`, and the identities that those suggest. `counts` is zeros. */
export function kmerEstimates(
  { sizes, holders, lists, offsets }: KmerIndex,
  query: number,
  counts: Uint32Array,
): { targets: number[]; estimates: number[] } {
  const targets = [];
  for (let list = offsets[query]; list < offsets[query + 1]; list++) {
    for (let i = lists[list]; holders[i] !== query; i++) if (counts[holders[i]]++ === 0) targets.push(holders[i]);
  }
  // At identity p a k-mer survives with probability p^K, so containment estimates p (Ondov et al. 2019).
  const estimates = targets.map((target) => (counts[target] / Math.min(sizes[query], sizes[target])) ** (1 / K));
  for (const target of targets) counts[target] = 0;
  return { targets, estimates };
}

const countTask = defineTask(
  'sequences.countKmers',
  ({ index, rows, floor, start, end }: Run & { index: KmerIndex; rows: Uint32Array; floor: number }, job) => {
    const found = new Found(floor);
    const counts = new Uint32Array(end);
    for (let query = start; query < end; query++) {
      job.check();
      const { targets, estimates } = kmerEstimates(index, query, counts);
      targets.forEach((target, i) => found.offer(rows[query], rows[target], estimates[i]));
    }
    return { pairs: found.pairs, end };
  },
);

export async function indexKmers(
  source: SequenceSource,
  { rows, thinning }: Omit<KmerSearch, 'firstQuery'>,
  job: Job,
): Promise<{ index: KmerIndex; costs: Float64Array }> {
  const words = await sketch(source, rows, thinning, job);
  job.progress('Comparing k-mers', 0, rows.length);
  const { costs, ...index } = await job.run(indexTask({ words, records: rows.length }));
  return { index, costs };
}

/** The pairs whose shared k-mers put their identity, over the shorter record, at `floor` or more. */
export async function* kmerPairs(
  source: SequenceSource,
  search: KmerSearch,
  floor: number,
  share: Share,
  job: Job,
): AsyncGenerator<Pairs> {
  const records = search.rows.length;
  const { index, costs } = await indexKmers(source, search, job);
  const rows = shared(search.rows);
  const runs = shareOf(
    cut({ start: search.firstQuery, end: records }, STEPS_PER_TASK, (record) => costs[record]),
    share,
  );
  for await (const { pairs, end } of job.map(runs.map((run) => countTask({ index, rows, floor, ...run })))) {
    job.progress('Comparing k-mers', end, records);
    yield pairs;
  }
}
