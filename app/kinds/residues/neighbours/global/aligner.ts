import { Kernel } from '../../../../runtime/kernels/load.ts';
import type { Alphabet } from '../../alphabet.ts';
import { matrixOf } from './scoring.ts';

interface AlignExports {
  setMatrix(address: number, letters: number): void;
  setTarget(lane: number, residues: number, length: number): void;
  workBytes(rows: number, columns: number): number;
  align(query: number, rows: number, count: number, columns: number, work: number): void;
  matchesOf(lane: number): number;
  lengthOf(lane: number): number;
  scoreOf(lane: number): number;
  movesOf(lane: number): number;
}

/** How many targets are aligned with a query at once, in the time that the longest would take alone. */
export const LANES = 16;

const MATRIX_ROW = 32;

/** What a column of an alignment holds. The kernel writes these numbers. */
export const Move = { both: 0, targetOnly: 1, queryOnly: 2 } as const;

/** EMBOSS needle's alignments, 16 at a time. Results are those of the last call of `align`. */
export class Aligner {
  private static readonly instances = new Map<Alphabet, Aligner>();
  private readonly kernel = new Kernel<AlignExports>('align');
  private readonly scratch: number;

  /** A thread keeps its aligners, since touching fresh memory for a trace costs as much as filling it. */
  static of(alphabet: Alphabet): Aligner {
    const aligner = Aligner.instances.get(alphabet) ?? new Aligner(alphabet);
    Aligner.instances.set(alphabet, aligner);
    return aligner;
  }

  private constructor(alphabet: Alphabet) {
    const { scores } = matrixOf(alphabet);
    const table = new Int8Array(MATRIX_ROW * MATRIX_ROW);
    scores.forEach((row, letter) => table.set(row, (letter + 1) * MATRIX_ROW + 1));
    this.kernel.exports.setMatrix(this.kernel.put(table), scores.length + 1);
    this.scratch = this.kernel.reserve(0);
  }

  /** Takes codes. No sequence may be empty. */
  align(query: Uint8Array, targets: Uint8Array[]): void {
    const { kernel } = this;
    const columns = targets.reduce((longest, { length }) => Math.max(longest, length), 0);
    kernel.release(this.scratch);
    const residues = kernel.reserve(query.length + columns * targets.length);
    const work = kernel.reserve(kernel.exports.workBytes(query.length, columns));
    const memory = new Uint8Array(kernel.buffer);
    memory.set(query, residues);
    targets.forEach((target, lane) => {
      const address = residues + query.length + columns * lane;
      memory.set(target, address);
      kernel.exports.setTarget(lane, address, target.length);
    });
    kernel.exports.align(residues, query.length, targets.length, columns, work);
  }

  matches(lane: number): number {
    return this.kernel.exports.matchesOf(lane);
  }

  /** The alignment's length, end gaps included. */
  columns(lane: number): number {
    return this.kernel.exports.lengthOf(lane);
  }

  identity(lane: number): number {
    return this.matches(lane) / this.columns(lane);
  }

  score(lane: number): number {
    return this.kernel.exports.scoreOf(lane);
  }

  /** The alignment's moves from its end. They mean nothing past the point where one sequence is used up. */
  moves(lane: number): Uint8Array {
    return new Uint8Array(this.kernel.buffer, this.kernel.exports.movesOf(lane), this.columns(lane));
  }
}
