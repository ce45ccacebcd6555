import type { Job } from '../../../../runtime/job.ts';
import { Kernel } from '../../../../runtime/kernels/load.ts';
import type { Alphabet } from '../../alphabet.ts';
import { localScoring, type LocalScoring, overlapNeeded, significantScore } from './scoring.ts';

interface LocalExports {
  configure(matrix: number, letters: number, open: number, extend: number): void;
  clear(targets: number, columns: number): void;
  interleave(residues: number, length: number, lane: number): void;
  workBytes(rows: number, columns: number): number;
  score(query: number, rows: number, targets: number, columns: number, needed: number, work: number): number;
  align(query: number, rows: number, targets: number, columns: number, work: number): void;
  resultOf(lane: number): number;
}

const SCORE_LANES = 16;
const ALIGN_LANES = 8;
const MATRIX_ROW = 32;
/** The kernel counts little further, so an alignment ends soon after it has some 12,000 identical amino acids. */
const SATURATED = 65_500;

/** The best local alignment of a query and a target. Ranges count from 0, and leave out their end. */
export interface LocalAlignment {
  score: number;
  matches: number;
  /** The residues that stand against one of the other sequence, and not against a gap. */
  pairs: number;
  /** Its columns from the last to the first, as in `Move`. */
  moves: Uint8Array;
  query: [start: number, end: number];
  target: [start: number, end: number];
}

/** Smith-Waterman alignments with BLAST's scores. It takes codes, and no sequence may be empty. */
export class LocalAligner {
  private static readonly instances = new Map<Alphabet, LocalAligner>();
  private readonly kernel = new Kernel<LocalExports>('local');
  private readonly scratch: number;

  static of(alphabet: Alphabet): LocalAligner {
    const aligner = LocalAligner.instances.get(alphabet) ?? new LocalAligner(localScoring(alphabet));
    LocalAligner.instances.set(alphabet, aligner);
    return aligner;
  }

  private constructor(private readonly scoring: LocalScoring) {
    const { scores, open, extend } = scoring;
    const table = new Int8Array(MATRIX_ROW * MATRIX_ROW).fill(-128);
    scores.forEach((row, code) => table.set(row, code * MATRIX_ROW));
    this.kernel.exports.configure(this.kernel.put(table), scores.length, open, extend);
    this.scratch = this.kernel.reserve(0);
  }

  /**
   * For each target its best alignment with the query, if that is significant and covers `minOverlap` of the shorter
   * of the two. The targets should ascend in length.
   */
  sharedRegions(
    query: Uint8Array,
    targets: Uint8Array[],
    minOverlap: number,
    job: Job,
  ): (LocalAlignment | undefined)[] {
    const significant = inBatches(targets, SCORE_LANES, job, (batch) => this.areSignificant(query, batch, minOverlap));
    const chosen = targets.filter((_, i) => significant[i]);
    const alignments = inBatches(chosen, ALIGN_LANES, job, (batch) => this.align(query, batch));
    let next = 0;
    return targets.map(({ length }, i) => {
      if (!significant[i]) return undefined;
      const alignment = alignments[next++];
      const [start, end] = length <= query.length ? alignment.target : alignment.query;
      const covers = end - start >= overlapNeeded(minOverlap, Math.min(length, query.length));
      return covers || alignment.score >= SATURATED ? alignment : undefined;
    });
  }

  private areSignificant(query: Uint8Array, targets: Uint8Array[], minOverlap: number): boolean[] {
    const { kernel } = this;
    const { layout, work } = this.load(query, targets);
    const needed = new Uint8Array(SCORE_LANES);
    needed.set(targets.map(({ length }) => significantScore(this.scoring, query.length, length, minOverlap)));
    const reached = kernel.exports.score(...layout, kernel.put(needed), work);
    return targets.map((_, lane) => (reached & (1 << lane)) !== 0);
  }

  private align(query: Uint8Array, targets: Uint8Array[]): LocalAlignment[] {
    const { kernel } = this;
    const { layout, work } = this.load(query, targets);
    kernel.exports.align(...layout, work);
    return targets.map((_, lane) => {
      const result = new Int32Array(kernel.buffer, kernel.exports.resultOf(lane), 8);
      const [score, matches, steps, moves, lastRow, lastColumn, row, column] = result;
      return {
        ...{ score, matches, pairs: lastRow - row + (lastColumn - column) - steps },
        moves: new Uint8Array(kernel.buffer, moves, steps).slice(),
        query: [row + 1, lastRow + 1],
        target: [column + 1, lastColumn + 1],
      };
    });
  }

  private load(query: Uint8Array, targets: Uint8Array[]): { layout: [number, number, number, number]; work: number } {
    const { kernel } = this;
    const columns = targets.reduce((most, { length }) => Math.max(most, length + (length % 2)), 0);
    kernel.release(this.scratch);
    const lanes = kernel.reserve(SCORE_LANES * columns);
    kernel.exports.clear(lanes, columns);
    targets.forEach((target, lane) => kernel.exports.interleave(kernel.put(target), target.length, lanes + lane));
    return {
      layout: [kernel.put(query), query.length, lanes, columns],
      work: kernel.reserve(kernel.exports.workBytes(query.length, columns)),
    };
  }
}

/** The first batch is the one with idle lanes, since the targets ascend in length. */
function inBatches<T>(all: Uint8Array[], lanes: number, job: Job, work: (batch: Uint8Array[]) => T[]): T[] {
  const results: T[] = [];
  for (let end = all.length % lanes || lanes; end <= all.length; end += lanes) {
    job.check();
    results.push(...work(all.slice(Math.max(0, end - lanes), end)));
  }
  return results;
}

/**
 * Gaps do not count against it. BLAST and MMseqs2 stop at a long gap, where Smith-Waterman goes on, and the pair must
 * not look more distant here than it does to them.
 */
export function localIdentity({ matches, pairs }: LocalAlignment): number {
  return matches / pairs;
}
