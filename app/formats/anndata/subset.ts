import { InputError } from '../../runtime/errors.ts';
import { selectRows } from '../hdf5/slices.ts';
import { type H5Array, type H5Group, type H5Node, Malformed, mapMembers, type Numbers } from '../hdf5/tree.ts';
import { encodingOf } from './elements.ts';
import { matrixOf, type SparseMatrix } from './matrix/matrix.ts';
import { type Choice, subsetSparse } from './subsetSparse.ts';

/** What anndata's `adata[rows]` holds, with every type kept. Nothing is read until it is asked for. */
export function subsetCells(root: H5Group, choice: Choice): H5Group {
  return mapMembers(root, (member, name) => {
    if (['X', 'obs', 'obsm', 'layers', 'obsp'].includes(name)) return subset(member, choice, name === 'obsp');
    if (name === 'uns') return subsetNeighbours(member, choice);
    if (name !== 'raw' || member.node !== 'group') return member;
    return mapMembers(member, (part, key) => (key === 'X' ? subset(part, choice, false) : part));
  });
}

/** Before obsp existed, scanpy kept its graph in `uns/neighbors`, from where anndata still moves it. */
function subsetNeighbours(uns: H5Node, choice: Choice): H5Node {
  const inGroup = (node: H5Node, change: (member: H5Node, name: string) => H5Node) =>
    node.node === 'group' ? mapMembers(node, change) : node;
  const graph = (member: H5Node, name: string) =>
    ['distances', 'connectivities'].includes(name) && matrixOf(member)?.height === choice.of
      ? subset(member, choice, true)
      : member;
  return inGroup(uns, (member, name) => (name === 'neighbors' ? inGroup(member, graph) : member));
}

/** `square` is for matrices with a column for each cell too. */
function subset(node: H5Node, choice: Choice, square: boolean): H5Node {
  if (node.node === 'null') return node;
  if (node.node !== 'group' && node.shape[0] !== choice.of)
    throw new Malformed(`${node.path} does not have a row for each cell`);
  if (node.node === 'array') return square ? subsetSquare(node, choice.rows) : selectRows(node, choice.rows);
  if (node.node === 'table') {
    const fields = Array.from(node.fields, ([name, field]) => [name, selectRows(field, choice.rows)] as const);
    return { ...node, shape: [choice.rows.length, ...node.shape.slice(1)], fields: new Map(fields) };
  }
  const encoding = encodingOf(node);
  if (encoding === 'csr_matrix' || encoding === 'csc_matrix')
    return subsetSparse(matrixOf(node) as SparseMatrix, choice, square);
  if (encoding === 'awkward-array') {
    throw new InputError(
      `${node.path} is an awkward array, which cannot be divided.`,
      'Use --format h5ad, which keeps it whole.',
    );
  }
  return mapMembers(node, (member, name) =>
    encoding === 'categorical' && name !== 'codes' ? member : subset(member, choice, square),
  );
}

function subsetSquare(array: H5Array, rows: Uint32Array): H5Array {
  const [height, width] = array.shape;
  if (array.shape.length !== 2 || height !== width) throw new Malformed(`${array.path} is not square`);
  const tall = selectRows(array, rows);
  const lend: H5Array['lend'] = (start, end, use) =>
    tall.lend(start, end, (values) => {
      const picked = values.slice(0, (end - start) * rows.length) as Numbers;
      for (let i = 0; i < picked.length; i++) {
        picked[i] = values[Math.floor(i / rows.length) * width + rows[i % rows.length]] as number;
      }
      return use(picked);
    });
  return { ...tall, shape: [rows.length, rows.length], lend };
}
