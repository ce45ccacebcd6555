// What a genome view may ask about.
import * as z from 'zod';
import { OPEN_END } from '../../formats/sam/region.ts';
import { isDetailed } from './pileup.ts';

export const OVERVIEW_BINS = 1024;

/** In the tracks of one view, with its margins. */
export const TRACK_BINS = 4096;

const position = z.int().min(0).max(OPEN_END);
export const region = z
  .strictObject({ contig: z.int().min(0), start: position, end: position })
  .refine(({ start, end }) => start < end, 'must start before it ends');
export const regions = z.array(region).min(1).max(500);
export const narrowRegion = region.refine(isDetailed, 'is too wide to draw its reads');
