// Zarr stores no chunk that is all the fill value, so a store that was copied in part would read as zeros.
import { counted, listed } from '../../../runtime/wording.ts';
import { readNumbers } from '../../hdf5/slices.ts';
import { Damaged, find, type H5Array, type H5Node, namesIn, textAttribute, Unreadable } from '../../hdf5/tree.ts';
import { currentLayout } from '../legacy.ts';
import { matrixOf, type SparseMatrix } from '../matrix/matrix.ts';
import { lowerBound } from '../matrix/rows.ts';

const gapsOf = (array: H5Array) => array.gaps?.() ?? [];
const lacking = ({ path }: H5Array) => new Damaged(`${path} lacks a chunk`);

/** What cannot be opened is reported by whoever reads it, and may never be read. */
function opened(root: H5Node | undefined, ...keys: string[]): H5Node | undefined {
  try {
    return find(root, ...keys);
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

/** Names and categories differ from each other, so no two of them are the fill value. */
function checkNames(frame: H5Node | undefined): void {
  if (!frame) return;
  const index = opened(frame, textAttribute(frame, '_index') ?? '_index');
  const categories = namesIn(frame).map((name) => opened(frame, name, 'categories'));
  for (const list of [find(index, 'values') ?? index, ...categories]) {
    if (list?.node !== 'array') continue;
    for (const { start, end } of gapsOf(list)) if (end - start > 1) throw lacking(list);
  }
}

function checkSparse({ layout, height, width, data, indices, indptr }: SparseMatrix): void {
  const [inOffsets, inIndices] = [[...gapsOf(indptr)], [...gapsOf(indices)]];
  if (inOffsets.length + inIndices.length === 0) return;
  const offsets = readNumbers(indptr);
  const lengths = offsets.subarray(1).map((offset, line) => offset - offsets[line]);
  const longest = layout === 'csr' ? width : height;
  const sound = offsets.at(-1) === data.shape[0] && lengths.every((length) => length >= 0 && length <= longest);
  if (inOffsets.length > 0 && !sound) throw lacking(indptr);
  // A line names no index twice, so each entry of such a chunk must be in a line of its own.
  for (const { start, end } of inIndices) {
    for (let entry = start + 1; entry < end; entry++) {
      if (offsets[lowerBound(offsets, entry)] !== entry) throw lacking(indices);
    }
  }
}

/** Throws if a chunk is absent that cannot be all the fill value, and warns of those of matrices that can. */
export function gapWarnings(name: string, root: H5Node, modality?: string): string[] {
  const own = modality === undefined ? root : find(root, 'mod', modality);
  if (own?.node !== 'group') return [];
  const cells = currentLayout(own);
  for (const keys of [['obs'], ['var'], ['raw', 'var']]) checkNames(opened(cells, ...keys));
  if (own !== root) checkNames(opened(root, 'obs'));

  const slots = ['layers', 'obsm', 'obsp'].flatMap((slot) => namesIn(find(cells, slot)).map((key) => [slot, key]));
  const absent = [['X'], ['raw', 'X'], ...slots].flatMap((keys) => {
    const node = opened(cells, ...keys);
    const readable = namesIn(node).every((part) => opened(node, part));
    const matrix = readable ? matrixOf(node) : undefined;
    if (!matrix) return [];
    if (matrix.layout !== 'dense') checkSparse(matrix);
    const { length } = [...gapsOf(matrix.data)];
    return length > 0 ? [`${counted(length, 'chunk')} of ${matrix.data.path}`] : [];
  });
  if (absent.length === 0) return [];
  const reading =
    'Such a chunk is read as the fill value, usually 0, which is right unless the store was copied only in part.';
  return [`${name} does not store ${listed(absent)}. ${reading}`];
}
