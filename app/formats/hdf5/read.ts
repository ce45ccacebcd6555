import { realpathSync, statSync } from 'node:fs';
import type { Metadata } from 'h5wasm';
import { formatBytes } from '../../runtime/wording.ts';
import { decode, typeClass, valueTypeOf } from './decode.ts';
import type { H5Module, Library } from './library.ts';
import { readTexts } from './texts.ts';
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
  product,
  REWRITE,
  Unreadable,
  type Values,
} from './tree.ts';

/** Real matrices compress a few hundred times at best. A dataset past this was never written, or is a trap. */
const MOST_INFLATION = 5000;
const ALWAYS_PLAUSIBLE_BYTES = 2 ** 26;
/** From this many on, strings are worth reading without the library. */
const MANY_TEXTS = 64;

interface Handle extends Library {
  id: bigint;
  /** Its path, with no symbolic link. */
  target: string;
  bytes: number;
}

export function openHdf5(library: Library, path: string): OpenTree {
  // HDF5 cannot resolve a symbolic link through Emscripten's file system.
  const target = realpathSync.native(path);
  const bytes = statSync(target).size;
  const { h5, call } = library;
  const id = call('', () => h5.open(target, h5.H5F_ACC_RDONLY, false, -1, -1));
  const close = (): void => {
    try {
      h5.close_file(id);
    } catch {
      // The library trapped on this file earlier, and that failure is the one to report.
    }
  };
  try {
    return { root: openNode({ ...library, id, target, bytes }, '/', 0), bytes: () => bytes, close };
  } catch (error) {
    close();
    throw error;
  }
}

function openNode(file: Handle, path: string, depth: number): H5Node {
  const { h5, call, id } = file;
  checkDepth(depth);
  const type = call(path, () => h5.get_type(id, path));
  if (type === h5.H5G_DATASET) return openDataset(file, path);
  if (type !== h5.H5G_GROUP) throw new Malformed(`${path} is a link that leads nowhere in this file`);
  const members = call(path, () => h5.get_names(id, path, false)).map(
    (name) => [name, () => openNode(file, depth === 0 ? name : `${path}/${name}`, depth + 1)] as const,
  );
  return groupOf(members, attributesOf(file, path), path);
}

function withMemory<T>({ h5 }: Handle, path: string, bytes: number, use: (address: number) => T): T {
  const address = bytes < h5.MAXIMUM_MEMORY ? h5._malloc(Math.max(8, bytes)) : 0;
  if (address === 0) {
    const problem = `${path} needs ${formatBytes(bytes)} of memory to be read at once, which is not to be had`;
    throw new Unreadable(problem, 'Free some, or write a smaller part of it to a file of its own.');
  }
  try {
    return use(address);
  } finally {
    h5._free(address);
  }
}

/** Each is read when it is first asked for: most never are, and together they are most of the cost of opening a file. */
function attributesOf(file: Handle, path: string): Attributes {
  const all = once(() => {
    const names = file.call(path, () => file.h5.get_attribute_names(file.id, path));
    return new Map(names.map((name) => [name, once(() => readAttribute(file, path, name))]));
  });
  return new Proxy<Attributes>(
    {},
    {
      get: (_, name) => all().get(name as string)?.(),
      ownKeys: () => [...all().keys()],
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
    },
  );
}

/** Undefined if it is of a type that h5ad never uses. */
function readAttribute(file: Handle, path: string, name: string): H5Array | undefined {
  const { h5, call, id } = file;
  const metadata = call(path, () => h5.get_attribute_metadata(id, path, name));
  const { shape, size, total_size: count } = metadata;
  const type = valueTypeOf(metadata);
  if (!shape || !type) return undefined;
  const values = withMemory(file, path, count * size, (address) => {
    if (count > 0) call(path, () => h5.get_attribute_data(id, path, name, BigInt(address)));
    const decoded = call(path, () => decode(h5, id, metadata, { address, count, run: 1, stride: size }).slice());
    if (metadata.vlen) call(path, () => freeTexts(h5, address, count));
    return decoded;
  });
  return arrayOf(type, values, shape);
}

/** The library's own call for this opens the object again. */
function freeTexts(h5: H5Module, address: number, count: number): void {
  for (const text of new Uint32Array(h5.HEAPU8.buffer, address, count)) h5._free(text);
}

function openDataset(file: Handle, path: string): H5Node {
  const metadata = file.call(path, () => file.h5.get_dataset_metadata(file.id, path));
  const attributes = attributesOf(file, path);
  const { shape, size, chunks, compound_type } = metadata;
  if (!shape) return { node: 'null', path, attributes };
  if (metadata.virtual_sources) throw new Unreadable(`${path} is a virtual dataset, which it does not follow`, REWRITE);
  const claimed = size * Math.max(product(shape), product(chunks ?? []));
  if (claimed > ALWAYS_PLAUSIBLE_BYTES + MOST_INFLATION * file.bytes) {
    throw new Malformed(`${path} claims to hold ${formatBytes(claimed)} in a file of ${formatBytes(file.bytes)}`);
  }
  const dataset = { path, metadata, shape };
  if (!compound_type) return { ...fieldOf(file, dataset, metadata, 0), attributes };
  const fields = compound_type.members.map(
    (field) => [field.name, fieldOf(file, dataset, field, field.offset)] as const,
  );
  return { node: 'table', path, attributes, shape, fields: new Map(fields) };
}

function holdsPointers({ vlen, type, array_type, compound_type }: Metadata): boolean {
  const parts = array_type ? [array_type] : (compound_type?.members ?? []);
  return vlen || type === typeClass.vlen || parts.some(holdsPointers);
}

/** The values at one offset in each element of a dataset: one field of a compound, or else the whole element. */
function fieldOf(
  file: Handle,
  { path, metadata, shape }: { path: string; metadata: Metadata; shape: number[] },
  field: Metadata,
  offset: number,
): H5Array {
  const { h5, call, id } = file;
  const element = field.array_type ?? field;
  const inner = field.array_type?.shape ?? [];
  const type = valueTypeOf(element);
  if (!type)
    throw new Unreadable(
      `${path} holds values of a type that it does not know`,
      'Remove that entry, or change its type.',
    );

  function lendSlab<T>(starts: number[], lengths: number[], use: (values: Values) => T): T {
    if (
      shape.some((length, axis) => !(lengths[axis] >= 0 && starts[axis] >= 0 && starts[axis] + lengths[axis] <= length))
    ) {
      throw new Malformed(`${path} is shorter than the rest of the file needs`);
    }
    const count = product(lengths);
    const [counts, offsets, strides] = [lengths, starts, lengths.map(() => 1)].map((list) => list.map(BigInt));
    const slab = shape.length > 0;
    return withMemory(file, path, count * metadata.size, (address) => {
      const pointer = BigInt(address);
      if (count > 0) call(path, () => h5.get_dataset_data(id, path, slab ? counts : null, offsets, strides, pointer));
      const placement = { address: address + offset, count, run: product(inner), stride: metadata.size };
      try {
        return use(call(path, () => decode(h5, id, element, placement)));
      } finally {
        if (count > 0 && holdsPointers(metadata)) {
          call(path, () => h5.reclaim_vlen_memory_count(id, path, '', pointer, counts));
        }
      }
    });
  }

  const isTextList = metadata.type === typeClass.string && metadata.vlen && shape.length === 1;
  const header = once(() => call(path, () => h5.create_object_reference(id, path)));
  const lend: H5Array['lend'] = (start, end, use) => {
    const many = isTextList && start >= 0 && end - start >= MANY_TEXTS && end <= shape[0];
    const texts = many && readTexts(file.target, header(), start, end);
    if (texts) return use(texts);
    return lendSlab(
      shape.map((_, axis) => (axis === 0 ? start : 0)),
      shape.map((length, axis) => (axis === 0 ? end - start : length)),
      use,
    );
  };
  const column: H5Array['column'] = (start, end, index) =>
    lendSlab([start, index], [end - start, 1], (values) => values.slice());
  const array: H5Array = { node: 'array', path, attributes: {}, type, shape: [...shape, ...inner], lend };
  return shape.length === 2 && inner.length === 0 ? { ...array, column } : array;
}
