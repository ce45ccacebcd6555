import { UsageError } from '../../../runtime/errors.ts';
import { listed } from '../../../runtime/wording.ts';
import { DEFAULT_SEED } from '../../../steps/split/options.ts';
import type { LocusContext } from '../dataset.ts';
import { extentOf, windowsOf } from '../source/windows.ts';
import type { Encoding } from './encoding.ts';
import { joined, readTracksOf } from './ofReads.ts';
import { CHANNELS, HAPLOTYPE_CHANNEL } from './pileup/channels.ts';
import { drawPileups, type Style } from './pileup/draw.ts';
import { REFERENCE_ROWS, ROWS } from './pileupOptions.ts';

function styleOf({ recipe }: LocusContext): Style {
  const { rows = ROWS, referenceRows = REFERENCE_ROWS, haplotype = false, rowSeed = DEFAULT_SEED } = recipe.encoding;
  if (rows > referenceRows) return { rows, referenceRows, haplotype, seed: rowSeed };
  throw new UsageError(
    `The reference takes ${referenceRows} rows, which leaves none of the ${rows} for reads.`,
    'Give more --rows, or fewer --reference-rows.',
  );
}

export function pileupEncoding(context: LocusContext): Encoding {
  const { dataset } = context;
  const { genome, loci, shape } = dataset;
  const { reference } = genome;
  const tracks = readTracksOf(context);
  if (!reference) throw new UsageError('A pileup shows the reference above the reads.', 'Give it with --reference.');
  const style = styleOf(context);
  const channels = style.haplotype ? [...CHANNELS, HAPLOTYPE_CHANNEL] : CHANNELS;
  const names = tracks.map(({ name }) => name);
  const length = extentOf(shape);
  const stacked = tracks.length > 1 ? ', one track below the other' : '';
  return {
    tensors: [
      {
        name: 'pileup',
        dtype: 'uint8',
        shape: [tracks.length * style.rows, length, channels.length],
        layout: { type: 'dense' },
        names: channels,
        // The other strand has other values, so no new order of the axes can turn it.
        along: { axis: 1, step: 1, margin: shape.jitter },
      },
    ],
    method: `Each locus became a pileup of ${shape.length} bases, with ${style.referenceRows} rows of the reference above at most ${style.rows - style.referenceRows} reads of ${listed(names)}${stacked}.`,
    warnings: dataset.areVariants
      ? []
      : ['These loci are not variants, so supports_variant is the same for every read.'],
    encode(lists) {
      const rows = joined(lists);
      const [windows, sites] = [windowsOf(loci, rows, length), dataset.sitesOf(rows)];
      return drawPileups({ tracks, reference, windows, sites, style, lengths: lists.map((list) => list.length) });
    },
  };
}
