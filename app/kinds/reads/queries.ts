import * as z from 'zod';
import { noInput } from '../../dataset/queries.ts';
import { defineAction, defineQuery } from '../../dataset/request.ts';
import { sourcePath } from '../../formats/molnet/settings.ts';
import { OPEN_END } from '../../formats/sam/region.ts';
import type { ReadContext } from './dataset.ts';
import { coverageOf, overviewOf } from './explore/coverage.ts';
import { genomeOf } from './explore/genome.ts';
import { firstGlance, glanceAt } from './explore/glance.ts';
import { visitOverlapping } from './explore/overlapping.ts';
import { pileOf } from './explore/pile.ts';
import { isDetailed } from './explore/pileup.ts';
import { options } from './options.ts';
import { excerptOfRegion } from './source/excerpt.ts';
import type { ReadMetadata } from './source/records.ts';

export interface ReadDetails extends Omit<ReadMetadata, 'tags'> {
  name: string;
  /** The first SHOWN_BASES. */
  bases: string;
  qualities: Uint8Array;
  tags: [name: string, value: string][];
}

const SHOWN_BASES = 1000;
const SHOWN_LETTERS = 200;
const OVERVIEW_BINS = 1024;

const position = z.int().min(0).max(OPEN_END);
const region = z
  .strictObject({ contig: z.int().min(0), start: position, end: position })
  .refine(({ start, end }) => start < end, 'must start before it ends');
const narrowRegion = region.refine(isDetailed, 'is too wide to draw its reads');

function shortened(text: string): string {
  return text.length > SHOWN_LETTERS ? `${text.slice(0, SHOWN_LETTERS)}…` : text;
}

export const readQueries = {
  'reads.genome': defineQuery(noInput, async ({ dataset }: ReadContext) => genomeOf(dataset)),

  /** With `bySplit` off, this and the next do not wait for the split. */
  'reads.overview': defineQuery(
    z.strictObject({ regions: z.array(region).min(1).max(500), bySplit: z.boolean() }),
    (context: ReadContext, { regions, bySplit }) => overviewOf(context, regions, OVERVIEW_BINS, bySplit),
  ),

  'reads.coverage': defineQuery(z.strictObject({ region, bySplit: z.boolean() }), (context: ReadContext, input) =>
    coverageOf(context, input.region, input.bySplit),
  ),

  'reads.pileup': defineQuery(
    narrowRegion,
    async (context: ReadContext, input) => (await pileOf(context, input)).pileup,
  ),

  /** 1 for each record that overlaps the region. */
  'reads.within': defineQuery(region, async ({ dataset, job }: ReadContext, input) => {
    const mask = new Uint8Array(dataset.length);
    visitOverlapping(
      excerptOfRegion(dataset.whole, input),
      input,
      job,
      ({ first }) =>
        (row) =>
          (mask[first + row] = 1),
    );
    return mask;
  }),

  'reads.details': defineQuery(
    z.strictObject({
      record: z
        .int()
        .min(0)
        .max(OPEN_END - 1),
    }),
    async ({ dataset, job }: ReadContext, { record }): Promise<ReadDetails> => {
      const [{ data, metadata }] = await dataset.records(Uint32Array.of(record), job);
      return {
        ...metadata,
        name: data.read_name,
        cigar: shortened(metadata.cigar),
        bases: data.bases.slice(0, SHOWN_BASES),
        qualities: data.quality_scores.data.slice(0, SHOWN_BASES) as Uint8Array,
        tags: Object.entries(metadata.tags).map(([name, value]) => [name, shortened(String(value))]),
      };
    },
  ),
};

/** The file's kind is not known yet, so it may come with another's options. */
const oneSource = z.strictObject({ source: z.object({ path: sourcePath, ...options.source }) });

export const readActions = {
  'reads.firstGlance': defineAction(oneSource, ({ source }, job) => firstGlance(source, job)),

  'reads.glance': defineAction(oneSource.extend({ region: narrowRegion }), (input, job) =>
    glanceAt(input.source, input.region, job),
  ),
};
