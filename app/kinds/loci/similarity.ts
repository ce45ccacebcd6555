import type { Column } from '../../dataset/column.ts';
import type { Groups, Kinship, Similarity, Spans } from '../../dataset/similarity.ts';
import { UsageError } from '../../runtime/errors.ts';
import { fewAtATime } from '../../runtime/fewAtATime.ts';
import { fileChecksum } from '../../runtime/files/checksum.ts';
import { groupCount } from '../../steps/neighbours/groups.ts';
import type { LocusContext } from './dataset.ts';
import { basesNeeded, FEWEST_SHARED, sharedSequence } from './neighbours/measure.ts';
import { blocksOfLoci, storedSpans, usualBlockSize } from './neighbours/places.ts';

/** A family's first locus is the peak, and the others are its background. */
function peaksOf(families: Groups): Int32Array {
  const first = new Int32Array(groupCount(families)).fill(-1);
  return families.map((family, row) => {
    if (family < 0 || first[family] >= 0) return first[family] ?? -1;
    first[family] = row;
    return -1;
  });
}

function kinship(context: LocusContext): Promise<Kinship & { windows: Spans }> {
  return context.stage('loci.kinship', null, async ({ dataset }) => {
    const windows = storedSpans(dataset);
    const leaders = dataset.families && peaksOf(dataset.families);
    return { windows, leaders, blocks: { column: 'block', size: usualBlockSize(windows) } };
  });
}

/** Why the windows' sequences cannot be compared, if so. */
function obstacleIn({ dataset: { genome, shape } }: LocusContext): string | undefined {
  if (!genome.reference) return 'there is no --reference';
  return shape.length < FEWEST_SHARED ? `the windows have under ${FEWEST_SHARED} bases` : undefined;
}

function check(context: LocusContext): void {
  const { threshold, minOverlap, neighbours } = context.recipe.split;
  if (neighbours && minOverlap)
    throw new UsageError('--neighbours takes the place of the search that --min-overlap is for.', 'Give one of them.');
  const obstacle = obstacleIn(context);
  if (!obstacle) basesNeeded(context.dataset.shape.length, minOverlap);
  else if (!neighbours && (threshold ?? minOverlap)) {
    const flag = threshold ? '--threshold' : '--min-overlap';
    throw new UsageError(
      `${flag} is about shared sequence, which is not compared, since ${obstacle}.`,
      'Leave it out.',
    );
  }
}

/** Shared sequence. The steps add overlaps, to this measure or to the user's own. */
async function similarity(context: LocusContext): Promise<Similarity> {
  const { windows } = await kinship(context);
  const file = context.dataset.genome.reference;
  const obstacle = obstacleIn(context);
  if (!file || obstacle) {
    const unchecked = [`shared sequence, as in paralogues, since ${obstacle}`];
    return { type: 'spans', spans: windows, definition: 'Neighbours have overlapping windows.', unchecked };
  }
  const needed = basesNeeded(context.dataset.shape.length, context.recipe.split.minOverlap);
  return context.stage('loci.similarity', needed, async ({ dataset, recipe: { source }, job }) => {
    const paths = source.reference ? [source.reference] : dataset.sources.map(({ path }) => path);
    const content = (await fewAtATime(paths, (path) => fileChecksum(path, job))).join();
    return sharedSequence(windows, { file, content }, needed);
  });
}

/** The column `block`, if that is what `name` means and the recipe gives the blocks a size. */
function recipeColumn(context: LocusContext, name: string): Promise<Column> | undefined {
  const { blockSize } = context.recipe.split;
  if (name.trim().toLowerCase() !== 'block' || !blockSize) return undefined;
  return context.stage('loci.blocks', blockSize, async ({ dataset }) => blocksOfLoci(dataset, blockSize));
}

/** What the kind takes from here. */
export const neighbourhood = { check, kinship, similarity, recipeColumn };
