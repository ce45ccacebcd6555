import type { Groups } from '../../../dataset/similarity.ts';
import { unlikeDeepChem } from '../../../steps/split/methods/byScaffolds.ts';
import type { MoleculeContext } from '../dataset.ts';
import type { MoleculeRecipe } from '../options.ts';

/** Numbers the distinct keys in the order in which they first appear. A row with no key stands alone. */
export function groupsBy<Key>(count: number, keyOf: (row: number) => Key | undefined): Groups {
  const numbers = new Map<Key, number>();
  return new Int32Array(count).map((_, row) => {
    const key = keyOf(row);
    if (key === undefined) return -1;
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) ?? -1;
  });
}

/** Molecules with the same Bemis-Murcko scaffold. */
export function scaffoldsOf(
  context: MoleculeContext,
  { genericScaffolds = false, acyclic = 'by-structure' }: MoleculeRecipe['split'],
): Promise<Groups> {
  return context.stage('scaffold groups', [genericScaffolds, acyclic], async ({ dataset, job }) => {
    const { faults, structure, scaffold, genericScaffold } = await dataset.parsed(job);
    const keys = genericScaffolds ? genericScaffold : scaffold;
    return groupsBy(dataset.length, (row) => {
      if (faults.has(row)) return undefined;
      return keys[row] === 0 && acyclic === 'by-structure' ? structure[row] : keys[row];
    });
  });
}

/** Scaffolds as DeepChem has them. */
export async function classicScaffoldsOf(context: MoleculeContext): Promise<Groups> {
  const { genericScaffolds, acyclic } = context.recipe.split;
  if (genericScaffolds) throw unlikeDeepChem('--generic-scaffolds');
  if (acyclic === 'by-structure') throw unlikeDeepChem('--acyclic');
  return scaffoldsOf(context, { acyclic: 'together' });
}
