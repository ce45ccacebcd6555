import { readNumbers } from '../hdf5/slices.ts';
import {
  arrayIn,
  arrayOf,
  find,
  groupOf,
  type H5Array,
  type H5Group,
  type H5Node,
  type H5Table,
  Malformed,
  mapMembers,
  namesIn,
  rowCount,
  textAttribute,
  textsAttribute,
} from '../hdf5/tree.ts';
import {
  arrayElement,
  categoricalElement,
  dictElement,
  encoded,
  encodingOf,
  frameElement,
  sparseElement,
} from './elements.ts';
import { matrixOf } from './matrix/matrix.ts';

/** Presents a file of any anndata release in the current layout, so that no other code knows the old ones. */
export function currentLayout(root: H5Group): H5Group {
  const arranged = find(root, 'obs')?.node === 'table' ? fromTables(root) : root;
  const tagged = mapMembers(arranged, (member, name) => {
    if (name === 'obs' || name === 'var') return currentFrame(member, root);
    if (name !== 'raw' || member.node !== 'group') return currentElement(member, root);
    const raw: H5Group = mapMembers(member, (part, key) =>
      key === 'var' ? currentFrame(part, root, () => matrixOf(find(raw, 'X'))?.width) : currentElement(part, root),
    );
    return { ...raw, attributes: encoded('raw') };
  });
  return {
    ...tagged,
    // Only a copy of the file needs them.
    get attributes() {
      return { ...root.attributes, ...encoded('anndata') };
    },
  };
}

/** The names that writers give an index. */
const INDEXES = ['_index', 'index', 'var_names', 'obs_names'];

/**
 * Other writers, such as SeuratDisk, may leave a frame without its attributes. Its members are then its columns, and
 * if none of them is an index, its rows are numbered, as in anndata.
 */
function currentFrame(node: H5Node, root: H5Group, rows?: () => number | undefined): H5Node {
  if (node.node === 'table') return fromTable(node, arrayElement);
  if (node.node !== 'group' || encodingOf(node) === 'dataframe') return currentElement(node, root);
  const names = namesIn(node).filter((name) => name !== '__categories');
  const index = [textAttribute(node, '_index'), ...INDEXES].find((name) => name && names.includes(name));
  const columns = [...new Set([...textsAttribute(node, 'column-order'), ...names])].filter((name) => name !== index);
  const members = columns.map((name) => [name, () => columnOf(node, name, root)] as const);
  if (index) return frameElement([[index, () => columnOf(node, index, root)], ...members], index, columns, node.path);
  const length = rows?.();
  if (length === undefined) throw new Malformed(`${node.path} has no index`);
  const numbered = arrayElement(
    arrayOf(
      'string',
      Array.from({ length }, (_, row) => String(row)),
    ),
  );
  return frameElement([['_index', numbered], ...members], '_index', columns, node.path);
}

function currentElement(node: H5Node, root: H5Group): H5Node {
  const encoding = encodingOf(node);
  if (node.node === 'null') return node;
  if (node.node === 'array') return encoding ? node : arrayElement(node);
  if (node.node === 'table') return { ...node, attributes: encoded('rec-array') };
  const h5sparse = textAttribute(node, 'h5sparse_format');
  if (h5sparse === 'csr' || h5sparse === 'csc') return fromH5sparse(node, h5sparse);
  if (encoding === 'dataframe' && textAttribute(node, 'encoding-version') === '0.1.0')
    return fromReferences(node, root);
  if (encoding && encoding !== 'dict' && encoding !== 'raw') return node;
  return {
    ...mapMembers(node, (member) => currentElement(member, root)),
    attributes: encoded(encoding === 'raw' ? 'raw' : 'dict'),
  };
}

/** Before 0.7, sparse matrices followed the h5sparse package. */
function fromH5sparse(group: H5Group, layout: 'csr' | 'csc'): H5Group {
  const shape = group.attributes.h5sparse_shape;
  const [data, indices, indptr] = ['data', 'indices', 'indptr'].map((name) => arrayIn(group, name));
  return sparseElement(layout, shape ? [...readNumbers(shape)] : [], { data, indices, indptr }, group.path);
}

/** In 0.7, a categorical column is its codes, with a reference to an array under `__categories`. */
function columnOf(frame: H5Group, name: string, root: H5Group): H5Node {
  const group = find(frame, name);
  if (group?.node === 'group') return group;
  const values = arrayIn(frame, name);
  const target = textAttribute(values, 'categories');
  if (target === undefined) return arrayElement(values);
  const categories = find(root, ...target.split('/').filter(Boolean));
  if (categories?.node !== 'array') throw new Malformed(`the categories of ${values.path} are missing`);
  return categoricalElement(values, categories);
}

function fromReferences(frame: H5Group, root: H5Group): H5Group {
  const index = textAttribute(frame, '_index') ?? '_index';
  const columns = textsAttribute(frame, 'column-order');
  return frameElement(
    [index, ...columns].map((name) => [name, () => columnOf(frame, name, root)]),
    index,
    columns,
    frame.path,
  );
}

/** Before 0.7, frames and `obsm` are compound tables, categories are `uns/NAME_categories`, and raw is `raw.X`. */
function fromTables(root: H5Group): H5Group {
  const uns = find(root, 'uns');
  const moved = new Set<string>();
  const categorise = (codes: H5Array, name: string): H5Node => {
    const categories = find(uns, `${name}_categories`);
    if (categories?.node !== 'array' || !codes.type.includes('int')) return arrayElement(codes);
    // obs and var may each have a column of this name, and only one list is kept. anndata tells them apart like this.
    if (readNumbers(codes).some((code) => code >= rowCount(categories))) return arrayElement(codes);
    moved.add(`${name}_categories`);
    return categoricalElement(codes, { ...categories, shape: [rowCount(categories)] });
  };
  const convert = (name: string): H5Node => {
    const node = find(root, name) as H5Node;
    if (node.node !== 'table') return node;
    if (/(obs|var)m$/.test(name)) return dictElement(node.fields);
    return fromTable(node, name === 'raw.var' ? arrayElement : categorise);
  };

  const names = namesIn(root).filter((name) => name !== 'uns');
  const members = new Map(names.filter((name) => !name.startsWith('raw.')).map((name) => [name, convert(name)]));
  const raw = ['X', 'var', 'varm'].filter((name) => names.includes(`raw.${name}`));
  if (raw.length > 0) members.set('raw', groupOf(raw.map((name) => [name, convert(`raw.${name}`)])));
  if (uns?.node === 'group') {
    members.set('uns', withScalars(groupOf([...uns.members].filter(([name]) => !moved.has(name)))));
  }
  return groupOf(members);
}

function fromTable(table: H5Table, convert: (values: H5Array, name: string) => H5Node): H5Group {
  const [index, ...columns] = table.fields.keys();
  const members = Array.from(table.fields, ([name, values]) => [name, convert(values, name)] as const);
  return frameElement(members, index, columns, table.path);
}

/** Before 0.7, a string is an array of one. */
function withScalars(node: H5Node): H5Node {
  if (node.node === 'group') return mapMembers(node, withScalars);
  return node.node === 'array' && node.type === 'string' && String(node.shape) === '1' ? { ...node, shape: [] } : node;
}
