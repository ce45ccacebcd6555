// Presents a Zarr store as the tree that an HDF5 file would be. Consolidated metadata only repeats each node's own, and
// can be out of date, so it is not read.
import { statSync } from 'node:fs';
import {
  arrayOf,
  type Attributes,
  checkDepth,
  groupOf,
  type H5Array,
  type H5Node,
  Malformed,
  once,
  type OpenTree,
} from '../hdf5/tree.ts';
import { arrayNode } from './array.ts';
import { chunksOf } from './chunks.ts';
import type { Version } from './metadata.ts';
import { RecentChunks } from './recent.ts';
import { folderStore, type Store } from './store.ts';
import { version2 } from './version2.ts';
import { version3 } from './version3.ts';
import { zipStore } from './zip.ts';

interface Handle {
  store: Store;
  version: Version;
  recent: RecentChunks;
}

const isNode = (store: Store, { markers }: Version, prefix: string) => markers.some((key) => store.has(prefix + key));

/** An archive that was made by zipping the store's folder has that folder at its top. */
function rootOf(store: Store): { prefix: string; version: Version } | undefined {
  const inside = (prefix: string) =>
    [version3, version2].filter((version) => isNode(store, version, prefix)).map((version) => ({ prefix, version }));
  const top = inside('').at(0);
  if (top) return top;
  const below = store.list('').flatMap((name) => inside(`${name}/`));
  return below.length === 1 ? below[0] : undefined;
}

/** Whether a zip archive is whole and holds one store. */
export function zipHoldsZarr(path: string): boolean {
  let store: Store | undefined;
  try {
    return rootOf((store = zipStore(path))) !== undefined;
  } catch (error) {
    if (error instanceof Malformed) return false;
    throw error;
  } finally {
    store?.close();
  }
}

/** `path` is a folder or a zip archive. */
export function openZarr(path: string): OpenTree {
  const store = statSync(path).isDirectory() ? folderStore(path) : zipStore(path);
  try {
    const found = rootOf(store);
    if (!found) throw new Malformed('it has neither zarr.json nor .zgroup at its top');
    const root = openNode({ store, version: found.version, recent: new RecentChunks() }, found.prefix, []);
    return { root, bytes: once(() => store.bytes()), close: () => store.close() };
  } catch (error) {
    store.close();
    throw error;
  }
}

/** Undefined for what h5ad has no place for, such as an object. */
function attributeOf(value: unknown): H5Array | undefined {
  const [values, shape]: [unknown[], number[]] = Array.isArray(value) ? [value, [value.length]] : [[value], []];
  if (values.every((each) => typeof each === 'string')) return arrayOf('string', values, shape);
  if (values.every((each) => typeof each === 'boolean')) return arrayOf('bool', Uint8Array.from(values, Number), shape);
  if (!values.every((each) => typeof each === 'number')) return undefined;
  if (values.every(Number.isSafeInteger)) return arrayOf('int64', BigInt64Array.from(values, BigInt), shape);
  return arrayOf('float64', Float64Array.from(values), shape);
}

function openNode(file: Handle, prefix: string, names: string[]): H5Node {
  const { store, version, recent } = file;
  checkDepth(names.length);
  const path = names.join('/') || '/';
  const { layout, attributes: stated } = version.describe(store, prefix, path);
  const attributes: Attributes = Object.fromEntries(
    Object.entries(stated).map(([name, value]) => [name, attributeOf(value)]),
  );
  // Zarr has no empty dataspace, so anndata stores None as a scalar.
  if (stated['encoding-type'] === 'null') return { node: 'null', path, attributes };
  if (layout) {
    const { across, read, gaps } = chunksOf(store, prefix, path, layout);
    const node = arrayNode(path, layout, (place) => recent.get(prefix + String(place), across, () => read(place)));
    return node.node === 'array' ? { ...node, attributes, gaps } : { ...node, attributes };
  }
  const members = store
    .list(prefix)
    .filter((name) => isNode(store, version, `${prefix}${name}/`))
    .sort()
    .map((name) => [name, () => openNode(file, `${prefix}${name}/`, [...names, name])] as const);
  return groupOf(members, attributes, path);
}
