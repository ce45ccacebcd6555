// The options by which a part of a large source is chosen.
import type { SourceOptions } from '../../../../app/recipe/schema.ts';
import { formatShare, listed } from '../../../../app/runtime/wording.ts';

/** The edit that clears them. */
export const NO_PART = {
  region: undefined,
  contigs: undefined,
  sample: undefined,
  sampleSeed: undefined,
  stream: undefined,
  blockSize: undefined,
} satisfies Partial<SourceOptions>;

/** All the reads one by one are a sample of the whole: with no option at all, a large source is only browsed. */
export const EVERY_READ = { sample: 1 };

/** What was chosen, in words, or nothing. */
export function describePart({ region, contigs = [], sample, stream }: SourceOptions): string | undefined {
  if (region === undefined && contigs.length === 0 && sample === undefined && !stream) return undefined;
  const place = [region, listed(contigs, 4)].filter(Boolean).join(' on ');
  const reads = sample === undefined || sample === 1 ? 'all reads' : `${formatShare(sample)} of the templates`;
  return `${reads}${place && ` in ${place}`}${stream ? `, by ${stream}` : ''}`;
}
