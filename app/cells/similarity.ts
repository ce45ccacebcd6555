import { asCategories, findColumn } from '../dataset/column.ts';
import type { Context } from '../dataset/kind.ts';
import { columnOf } from '../dataset/queries.ts';
import type { GroupSimilarity } from '../dataset/similarity.ts';
import { InputError } from '../runtime/errors.ts';
import { listed } from '../runtime/wording.ts';
import { matchColumns, type MatrixInfo } from './contents.ts';
import type { CellDataset } from './dataset.ts';
import { nearestCells } from './nearest.ts';

/** The widest source of shared variation first: a donor gives several samples. */
const GROUPS = [
  'donor',
  'patient',
  'subject|individual|participant|ind',
  'mouse|animal',
  'sample|origident',
  'batch',
].map((word) => new RegExp(`^(${word})(id|name|number|key)?$`));

/** Spaces whose distances mean something come before those made for the eye. */
const SPACES = [/pca/i, /scvi|harmony|latent|lsi|emb/i, /^(?!.*(umap|tsne|draw_graph|spatial))X_/i, /^X_/];

/** The column that looks like a donor, sample or batch and has more than one value. */
export async function detectGroups(context: Context<CellDataset>): Promise<string | undefined> {
  for (const { name } of matchColumns(context.dataset.columns, GROUPS)) {
    const { codes } = asCategories(await columnOf(context, name));
    const first = codes.find((code) => code >= 0);
    if (codes.some((code) => code >= 0 && code !== first)) return name;
  }
  return undefined;
}

function spaceOf({ obsm }: CellDataset): MatrixInfo | undefined {
  const dense = obsm.filter(({ layout, width }) => layout === 'dense' && width > 0);
  return SPACES.flatMap((pattern) => dense.filter(({ name }) => pattern.test(name))).at(0);
}

export async function cellSimilarity(context: Context<CellDataset>): Promise<GroupSimilarity> {
  const { dataset, recipe } = context;
  const { groupBy } = recipe.split;
  const column = groupBy
    ? findColumn(dataset.columns, groupBy, dataset.name).name
    : await context.stage('cells groups', null, detectGroups);
  if (column === undefined) {
    const names = dataset.columns.filter(({ type }) => type !== 'number').map(({ name }) => name);
    throw new InputError(
      `No column of ${dataset.name} looks like a donor, sample or batch.`,
      names.length > 0
        ? `Choose the groups with --group-by, from ${listed(names)}.`
        : 'Add one to obs, and name it with --group-by.',
    );
  }
  const space = spaceOf(dataset);
  return {
    type: 'groups',
    column,
    embedding: space && {
      name: space.name,
      nearest: (queries, targets, job) => nearestCells(dataset, space, queries, targets, job),
    },
  };
}
