// Cell Ranger's HDF5. From version 3 the matrix is the group `matrix`. Before, each genome has a group.
import { type Choice, chooseModality } from '../anndata/containers/modality.ts';
import { asNumbers, readNumbers } from '../hdf5/slices.ts';
import { arrayIn, find, type H5Array, type H5Node, Malformed, namesIn } from '../hdf5/tree.ts';
import { chooseFeatures, type Features, renamingWarnings, type TenxMatrix } from './annData.ts';

export function matrixGroups(root: H5Node): string[] {
  const holdsMatrix = (name: string) => ['barcodes', 'indptr'].every((key) => namesIn(find(root, name)).includes(key));
  return namesIn(root).filter(holdsMatrix);
}

function textsIn(group: H5Node, name: string, length: number): H5Array {
  const array = arrayIn(group, name);
  if (array.type === 'string' && String(array.shape) === String(length)) return array;
  throw new Malformed(`${array.path} is not a list of ${length} names`);
}

function featuresIn(group: H5Node, length: number): Features {
  const features = find(group, 'features');
  if (!features) {
    const columns = new Map([['gene_ids', textsIn(group, 'genes', length)]]);
    return { symbols: textsIn(group, 'gene_names', length), columns };
  }
  // In a matrix of probes, `id` names the probe.
  const ids = find(features, 'gene_id') ? { gene_id: 'gene_ids', id: 'probe_ids' } : { id: 'gene_ids' };
  const renamed = Object.entries({ ...ids, feature_type: 'feature_types' });
  const columns = new Map(renamed.map(([key, name]) => [name, textsIn(features, key, length)]));
  for (const key of namesIn(features)) {
    if (['name', '_all_tag_keys', ...renamed.map(([taken]) => taken)].includes(key)) continue;
    const tag = find(features, key);
    if (tag?.node === 'array' && String(tag.shape) === String(length)) columns.set(key, tag);
  }
  return { symbols: textsIn(features, 'name', length), columns };
}

export function matrixIn(group: H5Node | undefined): TenxMatrix {
  if (!group) throw new Malformed('its matrix is gone');
  const shape = readNumbers(arrayIn(group, 'shape'));
  if (shape.length !== 2) throw new Malformed(`${group.path} does not state a possible shape`);
  const [stored, indices, indptr] = ['data', 'indices', 'indptr'].map((name) => arrayIn(group, name));
  const data: H5Array = {
    ...stored,
    type: 'float32',
    lend: (start, end, use) => stored.lend(start, end, (values) => use(new Float32Array(asNumbers(values, stored)))),
  };
  const [barcodes, features] = [textsIn(group, 'barcodes', shape[1]), featuresIn(group, shape[0])];
  return { barcodes, features, counts: { data, indices, indptr } };
}

/** Which group is meant and, unless they all are, which of its features. */
export function surveyMatrix(
  root: H5Node,
  name: string,
  wanted: string | undefined,
): { group: string; choice: Choice; kept?: Uint32Array } {
  const groups = matrixGroups(root);
  if (groups.includes('matrix')) {
    return { group: 'matrix', ...chooseFeatures(name, matrixIn(find(root, 'matrix')).features, wanted) };
  }
  const genome = groups.length > 1 || groups[0] === wanted;
  const choice = chooseModality(name, genome ? groups : [], wanted);
  const group = choice.modality ?? groups[0];
  const renamings = renamingWarnings(name, matrixIn(find(root, group)).features);
  return { group, choice: { ...choice, warnings: [...choice.warnings, ...renamings] } };
}
