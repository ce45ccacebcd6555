// A seeded sample of templates. Saved recipes depend on exactly which names it takes.
import { templateEnd } from '../../../formats/sam/naming.ts';
import { type BamRecord, FIXED_BYTES } from '../../../formats/sam/record.ts';
import { UsageError } from '../../../runtime/errors.ts';
import { mix, seededRandom } from '../../../runtime/random.ts';
import { DEFAULT_SEED } from '../../../steps/split/options.ts';
import type { ReadRecipe } from '../options.ts';

export interface Sample {
  share: number;
  /** Where the hash starts. */
  basis: number;
}

const [NO_NAME, SPACE] = Buffer.from('* ');

/** Whatever may tell mates apart is taken off, so that no guess at how a file names its reads moves the sample. */
const [PLAIN, COMMENTED] = [false, true].map((commented) => ({ serial: '', commented }));

export function sampleOf({ sample, sampleSeed }: ReadRecipe['source']): Sample | undefined {
  if (sample === 1) return undefined;
  if (sample !== undefined) return { share: sample, basis: (seededRandom(sampleSeed ?? DEFAULT_SEED)() * 2 ** 32) | 0 };
  if (sampleSeed === undefined) return undefined;
  throw new UsageError('--sample-seed is the seed of --sample.', 'Give a share with --sample, or leave it out.');
}

export function isNamed({ at, cigarAt, bytes }: BamRecord): boolean {
  const size = cigarAt - at - FIXED_BYTES - 1;
  return size > 1 || (size === 1 && bytes[at + FIXED_BYTES] !== NO_NAME);
}

/** FNV-1a, and a finaliser. */
export function hashBytes(bytes: Buffer, start: number, end: number, basis: number): number {
  for (let at = start; at < end; at++) basis = Math.imul(basis ^ bytes[at], 0x01000193);
  return mix(basis);
}

function hashTemplate(record: BamRecord, basis: number): number {
  const { bytes, at, cigarAt } = record;
  let naming = PLAIN;
  for (let next = at + FIXED_BYTES; next < cigarAt; next++) if (bytes[next] === SPACE) naming = COMMENTED;
  return hashBytes(bytes, at + FIXED_BYTES, templateEnd(record, naming), basis);
}

/** A read with no name has no mate, and goes by its position and bases. */
function hashNameless({ bytes, basesAt, length, start }: BamRecord, basis: number): number {
  return hashBytes(bytes, basesAt, basesAt + (length >> 1), mix(basis + start));
}

export function isSampled(record: BamRecord, { share, basis }: Sample): boolean {
  return (isNamed(record) ? hashTemplate(record, basis) : hashNameless(record, basis)) < share * 2 ** 32;
}
