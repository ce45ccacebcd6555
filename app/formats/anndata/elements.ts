import {
  arrayOf,
  type Attributes,
  groupOf,
  type H5Array,
  type H5Group,
  type H5Node,
  type Members,
  textAttribute,
  textOf,
} from '../hdf5/tree.ts';

// The elements of anndata's on-disk format, at the versions that it has written since release 0.8.
const versions = {
  anndata: '0.1.0',
  raw: '0.1.0',
  dict: '0.1.0',
  csr_matrix: '0.1.0',
  csc_matrix: '0.1.0',
  'nullable-boolean': '0.1.0',
  dataframe: '0.2.0',
  categorical: '0.2.0',
  array: '0.2.0',
  'string-array': '0.2.0',
  'rec-array': '0.2.0',
  string: '0.2.0',
  'numeric-scalar': '0.2.0',
};

export function encodingOf(node: H5Node): string | undefined {
  return textAttribute(node, 'encoding-type');
}

export function encoded(type: keyof typeof versions): Attributes {
  return { 'encoding-type': textOf(type), 'encoding-version': textOf(versions[type]) };
}

export function arrayElement(array: H5Array): H5Array {
  const [text, numbers] =
    array.shape.length > 0 ? (['string-array', 'array'] as const) : (['string', 'numeric-scalar'] as const);
  return { ...array, attributes: encoded(array.type === 'string' ? text : numbers) };
}

export function dictElement(members: Members): H5Group {
  return groupOf(members, encoded('dict'));
}

export function categoricalElement(codes: H5Array, categories: H5Array): H5Group {
  const ordered = categories.attributes.ordered ?? arrayOf('bool', Uint8Array.of(0), []);
  const members = Object.entries({ codes: arrayElement(codes), categories: arrayElement(categories) });
  return groupOf(members, { ...encoded('categorical'), ordered }, codes.path);
}

/** `members` holds the index too. */
export function frameElement(members: Members, index: string, columns: string[], path = ''): H5Group {
  const attributes = { ...encoded('dataframe'), _index: textOf(index), 'column-order': arrayOf('string', columns) };
  return groupOf(members, attributes, path);
}

export function sparseElement(
  layout: 'csr' | 'csc',
  shape: number[],
  arrays: Record<'data' | 'indices' | 'indptr', H5Array>,
  path = '',
): H5Group {
  const attributes = { ...encoded(`${layout}_matrix`), shape: arrayOf('int64', BigInt64Array.from(shape, BigInt)) };
  return groupOf(Object.entries(arrays), attributes, path);
}

/** The `indptr` of a sparse matrix, in the narrowest type that SciPy would choose. */
export function offsetsArray(offsets: ArrayLike<number>): H5Array {
  const narrow = offsets[offsets.length - 1] < 2 ** 31;
  return narrow ? arrayOf('int32', Int32Array.from(offsets)) : arrayOf('int64', BigInt64Array.from(offsets, BigInt));
}
