import { Kernel } from '../../../../runtime/kernels/load.ts';
import type { Matrix } from '../global/matrices.ts';

interface ScreenExports {
  configure(scores: number, seedLength: number, classBits: number, table: number): void;
  count(residues: number, length: number): void;
  layOut(): number;
  useBlocks(address: number, bytes: number): void;
  insert(residues: number, length: number, query: number): void;
  workBytes(length: number): number;
  weigh(target: number, length: number, noise: number, evidence: number, work: number): void;
}

export interface Seeding {
  matrix: Matrix;
  /** At most 16 groups of letters that count as one. A group scores as its first letter. */
  classes: string[];
  seedLength: number;
  /** The score that a stretch of unrelated residues seldom exceeds. */
  noise: number;
}

const UNKNOWN = 16;

/** An index of the seeds of up to 65,536 queries, against which targets are weighed one by one. */
export class Screen {
  private readonly kernel = new Kernel<ScreenExports>('screen');
  private readonly classOfCode: Uint8Array;
  private readonly noise: number;
  private readonly residues: number;
  private readonly evidence: number;
  private readonly work: number;

  /** Takes codes. No query or target may be longer than `longest`. */
  constructor(
    private readonly queries: Uint8Array[],
    { matrix, classes, seedLength, noise }: Seeding,
    longest: number,
  ) {
    const { kernel } = this;
    this.noise = noise;
    this.classOfCode = new Uint8Array(matrix.letters.length + 1).fill(UNKNOWN);
    classes.forEach((letters, index) => {
      for (const letter of letters) this.classOfCode[matrix.letters.indexOf(letter) + 1] = index;
    });
    const leaders = classes.map((letters) => matrix.letters.indexOf(letters[0]));
    const scores = new Int8Array(16 * (UNKNOWN + 1));
    leaders.forEach((a, index) =>
      scores.set(
        leaders.map((b) => matrix.scores[a][b]),
        16 * index,
      ),
    );
    const bits = Math.ceil(Math.log2(classes.length));
    kernel.exports.configure(kernel.put(scores), seedLength, bits, kernel.reserve(8 << (bits * seedLength)));

    this.residues = kernel.reserve(longest);
    this.evidence = kernel.reserve(4 * queries.length);
    this.work = kernel.reserve(kernel.exports.workBytes(longest));
    for (const query of queries) kernel.exports.count(this.load(query), query.length);
    const bytes = kernel.exports.layOut();
    kernel.exports.useBlocks(kernel.reserve(bytes), bytes);
    queries.forEach((query, index) => kernel.exports.insert(this.load(query), query.length, index));
  }

  /** For each query, the sum of what its hits in `target` score above noise. The next call overwrites it. */
  weigh(target: Uint8Array): Uint32Array {
    const evidence = new Uint32Array(this.kernel.buffer, this.evidence, this.queries.length).fill(0);
    this.kernel.exports.weigh(this.load(target), target.length, this.noise, this.evidence, this.work);
    return evidence;
  }

  private load(codes: Uint8Array): number {
    const classes = new Uint8Array(this.kernel.buffer, this.residues, codes.length);
    for (let i = 0; i < codes.length; i++) classes[i] = this.classOfCode[codes[i]];
    return this.residues;
  }
}
