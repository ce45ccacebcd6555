import { InputError } from '../../../runtime/errors.ts';
import { counted, formatCount } from '../../../runtime/wording.ts';
import { emptyLoci, type Found } from './loci.ts';
import { regionsIn, type Scope } from './scope.ts';

const MOST_TILES = 50_000_000;

/** Whole tiles from the start of each contig, or of the region. */
export function findTiles(scope: Scope, tile: number, stride = tile): Found {
  const { name } = scope.genome;
  const regions = regionsIn(scope);
  const counts = regions.map(({ start, end }) => Math.max(0, Math.floor((end - start - tile) / stride) + 1));
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total === 0) {
    throw new InputError(
      `No tile of ${formatCount(tile)} bases fits in ${scope.regions ? 'that part of ' : ''}${name}.`,
      'Use shorter tiles.',
    );
  }
  if (total > MOST_TILES) {
    throw new InputError(
      `${name} gives ${formatCount(total)} tiles, and the limit is 50 million.`,
      'Use a longer stride, or --contigs.',
    );
  }
  const loci = emptyLoci(total);
  let row = 0;
  regions.forEach(({ contig, start }, i) => {
    for (let step = 0; step < counts[i]; step++, row++) {
      loci.contig[row] = contig;
      loci.start[row] = start + step * stride;
      loci.end[row] = loci.start[row] + tile;
      loci.centre[row] = loci.start[row] + Math.floor(tile / 2);
    }
  });
  const short = counts.filter((count) => count === 0).length;
  const warnings =
    short > 0 ? [`${counted(short, 'contig is', 'contigs are')} shorter than one tile, and not used.`] : [];
  return {
    noun: 'tile',
    loci,
    columns: new Map(),
    labels: [],
    dropped: new Map(),
    facts: { format: 'FASTA' },
    warnings,
  };
}
