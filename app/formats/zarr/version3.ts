import * as z from 'zod';
import { Malformed } from '../hdf5/tree.ts';
import { lacking } from './codecs.ts';
import { type Element, elementOf, numberScalar, type Scalar, TEXT, unknownType } from './element.ts';
import { attributes, checked, type Layout, lengths, readJson, type Version } from './metadata.ts';

/** A codec, a type or a grid. One without settings may be given by its name alone. */
const extension = z.preprocess(
  (value) => (typeof value === 'string' ? { name: value } : value),
  z.object({ name: z.string(), configuration: attributes.default({}) }),
);

type Extension = z.output<typeof extension>;

const node = z.looseObject({ node_type: z.enum(['array', 'group']), attributes: attributes.default({}) });

const array = z.object({
  shape: lengths,
  data_type: extension,
  fill_value: z.unknown(),
  chunk_grid: extension,
  chunk_key_encoding: extension,
  codecs: z.array(extension).min(1),
  storage_transformers: z.array(extension).default([]),
});

const grid = z.object({ chunk_shape: lengths });
const keys = z.object({ separator: z.enum(['.', '/']).optional() });
const transposition = z.object({ order: lengths });
const serial = z.object({ endian: z.enum(['little', 'big']).nullish() });
const fixedText = z.object({ length_bytes: z.int().positive() });

const shards = grid.extend({
  codecs: z.array(extension).min(1),
  index_codecs: z.array(extension).min(1),
  index_location: z.enum(['start', 'end']).optional(),
});

/** `struct` has the first form of field, and the earlier `structured` the second. */
const field = z.union([
  z.object({ name: z.string(), data_type: extension }),
  z.tuple([z.string(), extension]).transform(([name, data_type]) => ({ name, data_type })),
]);
const structure = z.object({ fields: z.array(field).min(1) });

function settings<T>(path: string, { name, configuration }: Extension, schema: z.ZodType<T>): T {
  return checked(schema, configuration, `the ${name} of ${path}`);
}

function scalarOf(path: string, type: Extension, bigEndian: boolean): Scalar {
  const text = (): number => settings(path, type, fixedText).length_bytes;
  if (type.name === 'null_terminated_bytes') return { type: 'utf8', bytes: text(), bigEndian };
  if (type.name === 'fixed_length_utf32' && text() % 4 === 0) return { type: 'utf32', bytes: text(), bigEndian };
  const scalar = numberScalar(type.name, bigEndian);
  if (!scalar) throw unknownType(path, type.name);
  return scalar;
}

/** `codec` is the one that turns values into bytes. */
function elementFrom(path: string, type: Extension, codec: Extension): Element {
  if (codec.name === 'vlen-utf8' || codec.name === 'vlen-bytes') return TEXT;
  if (codec.name !== 'bytes') throw lacking(path, `the codec ${codec.name}`);
  const bigEndian = settings(path, codec, serial).endian === 'big';
  if (type.name !== 'struct' && type.name !== 'structured') return elementOf([scalarOf(path, type, bigEndian)]);
  const { fields } = settings(path, type, structure);
  return elementOf(fields.map(({ name, data_type }) => ({ ...scalarOf(path, data_type, bigEndian), name })));
}

function keysOf(path: string, encoding: Extension): Layout['keyOf'] {
  const { separator } = settings(path, encoding, keys);
  if (encoding.name === 'default') return (place) => ['c', ...place].join(separator ?? '/');
  if (encoding.name === 'v2') return (place) => place.join(separator ?? '.') || '0';
  throw lacking(path, `the chunk keys ${encoding.name}`);
}

const namesOf = (codecs: Extension[]) => codecs.map(({ name }) => name.replace(/^numcodecs\./, ''));

function layoutOf(path: string, stated: z.output<typeof array>): Layout {
  const { shape, chunk_grid, storage_transformers } = stated;
  if (chunk_grid.name !== 'regular') throw lacking(path, `the chunk grid ${chunk_grid.name}`);
  if (storage_transformers.length > 0) throw lacking(path, `the transformer ${storage_transformers[0].name}`);
  const outer = settings(path, chunk_grid, grid).chunk_shape;
  const sharded = String(namesOf(stated.codecs)) === 'sharding_indexed';
  const inner = sharded ? settings(path, stated.codecs[0], shards) : undefined;
  const codecs = [...(inner ?? stated).codecs];
  const transposed = codecs[0].name === 'transpose' && codecs.shift();
  if (codecs.length === 0) throw new Malformed(`${path} does not say how its values are stored`);
  if (inner && (inner.index_codecs[0].name !== 'bytes' || inner.index_codecs[0].configuration.endian === 'big')) {
    throw lacking(path, 'a kind of shard index');
  }
  return {
    shape,
    element: elementFrom(path, stated.data_type, codecs[0]),
    fill: stated.fill_value ?? null,
    chunk: inner?.chunk_shape ?? outer,
    order: transposed ? settings(path, transposed, transposition).order : [...shape.keys()],
    codecs: namesOf(codecs.slice(1)),
    sharding: inner && {
      shape: outer,
      indexCodecs: namesOf(inner.index_codecs.slice(1)),
      indexFirst: inner.index_location === 'start',
    },
    keyOf: keysOf(path, stated.chunk_key_encoding),
  };
}

export const version3: Version = {
  markers: ['zarr.json'],
  describe(store, prefix, path) {
    const key = `${prefix}zarr.json`;
    const stated = readJson(store, key, node);
    const layout = stated?.node_type === 'array' ? layoutOf(path, checked(array, stated, key)) : undefined;
    return { attributes: stated?.attributes ?? {}, layout };
  },
};
