// Blocks of one size, as a column.
import type { CategoryColumn } from '../../../dataset/column.ts';
import type { Contig } from '../../../formats/sam/region.ts';
import { InputError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';

/** Or less, where the records cover little. */
export const DEFAULT_BLOCK_SIZE = 1_000_000;
const MAX_BLOCKS = 5_000_000;

/** The next of 1, 2, 5, 10, 20 and so on. */
export function roundUp(value: number): number {
  for (let power = 1; ; power *= 10) {
    for (const step of [1, 2, 5]) if (step * power >= value) return step * power;
  }
}

/** The block in which each record starts. Its name is a region, such as chr1:1-1000000. */
export function blockColumn(
  contig: Int32Array,
  start: Int32Array | Uint32Array,
  contigs: Contig[],
  size: number,
): CategoryColumn {
  const keyOf = (row: number): number =>
    contig[row] < 0 || start[row] < 0 ? -1 : contig[row] * 2 ** 31 + Math.floor(start[row] / size);
  const keys = new Set<number>();
  for (let row = 0, last = -1; row < contig.length; row++) {
    const key = keyOf(row);
    if (key === last || key < 0) continue;
    if (keys.add((last = key)).size > MAX_BLOCKS) {
      throw new InputError(
        `The records lie in over ${formatCount(MAX_BLOCKS)} blocks.`,
        'Choose a larger --block-size.',
      );
    }
  }
  const ordered = [...Float64Array.from(keys).sort()];
  const codeOf = new Map(ordered.map((key, code) => [key, code]));
  const categories = ordered.map((key) => {
    const first = (key % 2 ** 31) * size;
    return `${contigs[Math.floor(key / 2 ** 31)].name}:${first + 1}-${first + size}`;
  });
  return { type: 'category', codes: contig.map((_, row) => codeOf.get(keyOf(row)) ?? -1), categories };
}
