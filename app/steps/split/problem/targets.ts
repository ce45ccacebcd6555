import { UsageError } from '../../../runtime/errors.ts';
import { DEFAULT_FRACTIONS, type MethodOptions } from '../options.ts';

export const TRAIN = 0;
export const VALID = 1;
export const TEST = 2;

export const THREE_WAY = ['train', 'valid', 'test'];

/** How far a split's share of the records may be from the request before the user is told: one point. */
export const SIZE_TOLERANCE = 0.01;

/** The splits that were asked for. The shares add up to 1. */
export interface Targets {
  names: string[];
  shares: number[];
}

export function foldNames(count: number): string[] {
  return Array.from({ length: count }, (_, fold) => `fold${fold}`);
}

export function hasFolds(names: readonly string[]): boolean {
  return names[0] !== THREE_WAY[TRAIN];
}

export function targetsOf({ fractions, folds }: MethodOptions): Targets {
  if (fractions && folds) throw new UsageError('--fractions and --folds were both given.', 'Choose one.');
  if (folds) return { names: foldNames(folds), shares: new Array<number>(folds).fill(1 / folds) };
  const given = fractions ?? DEFAULT_FRACTIONS;
  const sum = given.reduce((total, fraction) => total + fraction);
  // Wide enough for 0.33,0.33,0.33.
  if (Math.abs(sum - 1) > 0.0101) {
    throw new UsageError(
      `The fractions ${given.join(', ')} add up to ${Number(sum.toFixed(4))}.`,
      'Make them add up to 1, as in 0.8,0.1,0.1.',
    );
  }
  const three = given.length === 2 ? [given[0], 0, given[1]] : given;
  return { names: THREE_WAY, shares: Math.abs(sum - 1) < 1e-9 ? three : three.map((fraction) => fraction / sum) };
}

/** `total` in whole numbers, as near to `shares` as can be. Each share above zero gets one if there are enough. */
export function apportion(total: number, shares: readonly number[]): number[] {
  const counts = shares.map((share) => Math.floor(share * total));
  const shortfall = (part: number): number => shares[part] * total - counts[part];
  const wanted = shares.flatMap((share, part) => (share > 0 ? [part] : []));
  const left = total - counts.reduce((sum, count) => sum + count);
  for (const part of [...wanted].sort((a, b) => shortfall(b) - shortfall(a)).slice(0, left)) counts[part]++;
  for (const part of wanted) {
    const largest = counts.indexOf(Math.max(...counts));
    if (counts[part] > 0 || counts[largest] < 2) continue;
    counts[largest]--;
    counts[part]++;
  }
  return counts;
}

/** The number of records in each split or, given the members of each, of those. */
export function countParts(split: Uint8Array, parts: number, members?: Uint32Array): number[] {
  const counts = new Uint32Array(256);
  for (let record = 0; record < split.length; record++) counts[split[record]] += members ? members[record] : 1;
  return Array.from(counts.subarray(0, parts));
}

/** Whether every split is within the tolerance of its share, or as near as whole records allow. */
export function sizesFit(sizes: readonly number[], shares: readonly number[]): boolean {
  const kept = sizes.reduce((sum, size) => sum + size);
  return sizes.every((size, part) => {
    if (size === 0 && shares[part] > 0) return false;
    return Math.abs(size - shares[part] * kept) <= Math.max(1, SIZE_TOLERANCE * kept);
  });
}

/** The splits that were asked to have records, and have none. */
export function emptyParts({
  names,
  sizes,
  asked,
}: {
  names: string[];
  sizes: Record<string, number>;
  asked?: number[];
}): string[] {
  return names.filter((name, part) => sizes[name] === 0 && (asked?.[part] ?? 0) > 0);
}
