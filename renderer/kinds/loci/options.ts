// Which options apply to these loci. One that is set is always shown, since it may be what is refused.
import type { Section } from '../../../app/dataset/options.ts';
import { pileupOptions } from '../../../app/kinds/loci/encoding/pileupOptions.ts';
import { profileOptions } from '../../../app/kinds/loci/encoding/profileOptions.ts';
import { PILEUP_LENGTH } from '../../../app/kinds/loci/source/windows.ts';
import { USUAL_THRESHOLDS } from '../../../app/kinds/loci/variants/options.ts';
import type { Recipe } from '../../../app/recipe/schema.ts';
import type { Shown } from '../../document/controls/RecipeOptions.tsx';
import type { ShownOptions } from '../../document/kindView.ts';

type Offer<S extends Section> = [applies: unknown, ...options: Shown<S>[]];

function offered<S extends Section>(values: object, offers: Offer<S>[]): Shown<S>[] {
  return offers.flatMap(([applies, ...options]) =>
    options.filter((option) => applies || (typeof option === 'string' ? option : option.name) in values),
  );
}

const mayHoldReads = ({ source: { tracks = [], candidates } }: Recipe): boolean =>
  candidates ?? tracks.some((path) => !/\.(bw|bigwig|bedgraph|bg|bdg|bed|tsv|b?gz)$/i.test(path));

export const sourceOptions: ShownOptions<'source'> = (recipe, { noun, facts }) => {
  const { source, encoding } = recipe;
  const { reference, tile, candidates, tracks } = source;
  const areIntervals = noun === 'peak' || noun === 'interval';
  const length = String(facts.length);
  return offered<'source'>(source, [
    [!tile, 'reference'],
    [true, 'tracks', { name: 'length', placeholder: length }],
    [
      (tracks ?? candidates) && (encoding.encoding ?? 'profile') === 'profile',
      { name: 'trackLength', placeholder: length },
    ],
    [true, { name: 'jitter', placeholder: '0' }],
    [tile, 'tile', { name: 'stride', placeholder: String(tile) }],
    [
      areIntervals,
      { name: 'centre', placeholder: source.centre ? 'detect it' : `${String(facts.centre ?? 'middle')} (detected)` },
    ],
    [candidates, 'minAltReads', 'minSnpFraction', 'minIndelFraction', 'minBaseQuality'],
    [noun === 'variant', { name: 'vcfSample', placeholder: 'the only one' }, { name: 'info', placeholder: 'all' }],
    [candidates ?? noun === 'variant', 'truth'],
    [source.truth, 'confident', { name: 'truthSample', placeholder: 'the only one' }],
    [true, 'blacklist'],
    [areIntervals && reference, { name: 'background', placeholder: 'none' }],
    [source.background, 'backgroundSeed'],
    [reference ?? tile, { name: 'region', placeholder: 'everywhere' }, { name: 'contigs', placeholder: 'all' }],
    [
      mayHoldReads(recipe),
      { name: 'minMapq', placeholder: candidates ? `${USUAL_THRESHOLDS.minMapq} for candidates` : '0' },
      { name: 'excludeFlags', placeholder: 'secondary, duplicate, qcfail' },
    ],
    [areIntervals, 'bounds'],
  ]);
};

/** Another encoding refuses the options of the last, and a pileup has a usual length of its own. */
function withEncoding(recipe: Recipe, encoding: Recipe['encoding']['encoding'], areVariants: boolean): Partial<Recipe> {
  const shared = Object.entries(recipe.encoding).filter(
    ([key]) => !(key === 'encoding' || key in profileOptions || key in pileupOptions),
  );
  if (!encoding) return { encoding: Object.fromEntries(shared) };
  const { trackLength: _, ...source } = recipe.source;
  const needsLength = encoding === 'pileup' && !source.length && !source.tile && !areVariants;
  return {
    source: needsLength ? { ...source, length: PILEUP_LENGTH } : source,
    encoding: { ...Object.fromEntries(shared), encoding },
  };
}

export const encodingOptions: ShownOptions<'encoding'> = (recipe, { noun }) => {
  const { source, encoding: options } = recipe;
  const { encoding = 'profile', count = 'depth' } = options;
  const hasCoverage = encoding === 'profile' && (source.tracks ?? source.candidates);
  const choice: Shown<'encoding'> = {
    name: 'encoding',
    choices: ['base-counts', 'pileup'],
    placeholder: 'profile',
    partsWith: (chosen) =>
      withEncoding(recipe, chosen as typeof options.encoding, noun === 'variant' || noun === 'candidate'),
  };
  return offered<'encoding'>(options, [
    [true, choice],
    [hasCoverage, 'count', 'bin', 'stranded'],
    [hasCoverage && count !== 'depth', { name: 'shift', placeholder: 'the usual' }],
    [encoding === 'profile' && (source.reference ?? source.tile), { name: 'dtype', placeholder: 'float16' }, 'handleN'],
    [encoding === 'pileup', 'haplotype', 'rows', 'referenceRows', 'rowSeed'],
  ]);
};
