import { DEFAULT_BLOCK_SIZE, roundUp } from '../../../steps/split/spans/column.ts';
import type { Catalogue } from './catalogue.ts';

/** Small enough for some fifty blocks to share out, and large enough that few reads straddle a border. */
export function defaultBlockSize({ extents, counts, length }: Catalogue): number {
  const covered = extents.reduce((sum, { start, end }) => sum + end - start, 0);
  const meanLength = counts.bases / Math.max(1, length);
  return Math.min(DEFAULT_BLOCK_SIZE, roundUp(Math.max(covered / 100, 10 * meanLength)));
}
