/** How each type is held. As in tensors, bool is one byte and float16 is its bits. */
export const arrayTypes = {
  bool: Uint8Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float16: Uint16Array,
  float32: Float32Array,
  float64: Float64Array,
} as const;

export type NumberType = keyof typeof arrayTypes;
export type ValueType = NumberType | 'string';

export type Numbers =
  Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array | Float64Array;

export type Values = Numbers | BigInt64Array | BigUint64Array | string[];

export type Attributes = Record<string, H5Array | undefined>;

interface Described {
  /** Where it is in its file, for messages. Empty for what was made in memory. */
  path: string;
  attributes: Attributes;
}

/** A dataset that is read on demand. A scalar has the shape [] and one row. */
export interface H5Array extends Described {
  node: 'array';
  type: ValueType;
  shape: number[];
  /** Lends rows `start` to `end - 1`, flat, without copying them. `use` must neither keep them nor read any others. */
  lend<T>(start: number, end: number, use: (values: Values) => T): T;
  /** One column of a matrix, where that costs less than reading its rows. */
  column?(start: number, end: number, column: number): Values;
  /** In Zarr, the rows of each chunk that is not stored, and that reads as the fill value. */
  gaps?(): Iterable<{ start: number; end: number }>;
}

/** A compound dataset. The shape of each field begins with the table's. */
export interface H5Table extends Described {
  node: 'table';
  shape: number[];
  fields: Map<string, H5Array>;
}

/** A dataset with a null dataspace, which is how anndata stores None. */
export interface H5Null extends Described {
  node: 'null';
}

export interface H5Group extends Described {
  node: 'group';
  /** A member is opened when it is first asked for. */
  members: Map<string, () => H5Node>;
}

/** The content of an HDF5 file: as read, as rearranged, or as it is to be written. */
export type H5Node = H5Array | H5Table | H5Null | H5Group;

/** A file or a store that is open. */
export interface OpenTree {
  root: H5Node;
  /** Its size on the disk. */
  bytes(): number;
  close(): void;
}

/** Content that breaks the format. Whoever opened the file adds its name and the way out. */
export class Malformed extends Error {}

/** Bytes that are not those that were written. */
export class Damaged extends Malformed {}

/** Content that may well be sound, and could not be read. */
export class Unreadable extends Error {
  constructor(
    problem: string,
    readonly remedy: string,
  ) {
    super(problem);
  }
}

export const REWRITE = "If anndata reads it, write it again with anndata's write_h5ad.";

export function product(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

export function rowCount({ shape }: { shape: number[] }): number {
  return shape[0] ?? 1;
}

/** The number of values in a row. */
export function rowWidth({ shape }: { shape: number[] }): number {
  return product(shape.slice(1));
}

export function read(array: H5Array, start = 0, end = rowCount(array)): Values {
  return array.lend(start, end, (values) => values.slice());
}

export function once<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

export function arrayOf(type: ValueType, values: Values, shape = [values.length]): H5Array {
  const width = rowWidth({ shape });
  const part = (from: number, to: number) =>
    Array.isArray(values) ? values.slice(from, to) : values.subarray(from, to);
  const lend: H5Array['lend'] = (start, end, use) => use(part(start * width, end * width));
  return { node: 'array', path: '', attributes: {}, type, shape, lend };
}

export function textOf(text: string): H5Array {
  return arrayOf('string', [text], []);
}

export type Members = Iterable<readonly [string, H5Node | (() => H5Node)]>;

export function groupOf(members: Members, attributes: Attributes = {}, path = ''): H5Group {
  const lazy = Array.from(
    members,
    ([name, node]) => [name, typeof node === 'function' ? once(node) : () => node] as const,
  );
  return { node: 'group', path, attributes, members: new Map(lazy) };
}

/** A group whose members are changed as they are opened. */
export function mapMembers(group: H5Group, change: (member: H5Node, name: string) => H5Node): H5Group {
  const members = Array.from(group.members, ([name, open]) => [name, () => change(open(), name)] as const);
  return groupOf(members, group.attributes, group.path);
}

export function find(node: H5Node | undefined, ...names: string[]): H5Node | undefined {
  return names.reduce((parent, name) => (parent?.node === 'group' ? parent.members.get(name)?.() : undefined), node);
}

export function namesIn(node: H5Node | undefined): string[] {
  return node?.node === 'group' ? [...node.members.keys()] : [];
}

export function arrayIn(group: H5Node, name: string): H5Array {
  const member = find(group, name);
  if (member?.node !== 'array') throw new Malformed(`${group.path} has no array "${name}"`);
  return member;
}

export function textsAttribute(node: H5Node, name: string): string[] {
  const attribute = node.attributes[name];
  return attribute?.type === 'string' ? (read(attribute) as string[]) : [];
}

export function textAttribute(node: H5Node, name: string): string | undefined {
  return textsAttribute(node, name).at(0);
}

const MOST_DEPTH = 32;

/** Links can form a cycle, which shows as groups nested without end. */
export function checkDepth(depth: number): void {
  if (depth > MOST_DEPTH) throw new Malformed('its groups contain themselves');
}
