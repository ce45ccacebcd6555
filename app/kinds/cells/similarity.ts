import { donorColumn } from '../../dataset/donors.ts';
import type { GroupSimilarity } from '../../dataset/similarity.ts';
import { InputError } from '../../runtime/errors.ts';
import { listed } from '../../runtime/wording.ts';
import { groupColumns } from '../../steps/split/options.ts';
import { groupingName } from '../../steps/split/problem/grouping.ts';
import { spelledAsIn } from '../../steps/split/problem/jointColumn.ts';
import type { CellContext, CellDataset } from './dataset.ts';
import { nearestCells } from './neighbours/nearest.ts';
import type { MatrixInfo } from './source/contents.ts';

/** Spaces whose distances mean something come before those made for the eye. */
const SPACES = [/pca/i, /scvi|harmony|latent|lsi|emb/i, /^(?!.*(umap|tsne|draw_graph|spatial))X_/i, /^X_/];

function spaceOf({ obsm }: CellDataset): MatrixInfo | undefined {
  const dense = obsm.filter(({ layout, width }) => layout === 'dense' && width > 0);
  return SPACES.flatMap((pattern) => dense.filter(({ name }) => pattern.test(name))).at(0);
}

export async function cellSimilarity(context: CellContext): Promise<GroupSimilarity> {
  const { dataset, recipe } = context;
  const chosen = groupColumns(recipe.split).map((name) => spelledAsIn(dataset, name));
  const columns = chosen.length > 0 ? chosen : [(await context.stage('cells groups', null, donorColumn)) ?? []].flat();
  if (columns.length === 0) {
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
    columns,
    unchecked: [
      `what cells of different ${groupingName(columns)} share, such as a batch`,
      'anything that was fitted on all cells',
    ],
    embedding: space && {
      name: space.name,
      nearest: (queries, targets, job) => nearestCells(dataset, space, queries, targets, job),
    },
  };
}
