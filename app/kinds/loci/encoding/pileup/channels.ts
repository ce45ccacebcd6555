// The channels of a pileup and their values, which are DeepVariant's.
import { BASES, MISSING_QUALITY } from '../../../../formats/sam/record.ts';

export const CHANNELS = [
  'base',
  'base_quality',
  'mapping_quality',
  'strand',
  'supports_variant',
  'differs_from_reference',
  'insert_size',
];

export const HAPLOTYPE_CHANNEL = 'haplotype';

export const FULL = 254;
export const [FORWARD, REVERSE] = [70, 240];
export const [SUPPORTING, NOT_SUPPORTING] = [FULL, 152];
export const [DIFFERING, MATCHING] = [FULL, 50];

/** The values at which a channel is full. */
export const CAP = { baseQuality: 40, mappingQuality: 60, insertSize: 1000, haplotype: 2 };

export function scaled(value: number, cap: number): number {
  return Math.floor((FULL * Math.min(value, cap)) / cap);
}

const shadesOf = (shades: Record<string, number | undefined>) => Uint8Array.from(BASES, (base) => shades[base] ?? 0);

/** For the plus strand and for the minus strand, by the four bits of a stored base. */
export const BASE_SHADES = [shadesOf({ A: 250, C: 30, G: 180, T: 100 }), shadesOf({ T: 250, G: 30, C: 180, A: 100 })];

export const QUALITY_SHADES = new Uint8Array(256).map((_, score) =>
  score === MISSING_QUALITY ? 0 : scaled(score, CAP.baseQuality),
);
