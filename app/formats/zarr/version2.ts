import * as z from 'zod';
import { type Element, elementOf, numberScalar, type Scalar, TEXT, unknownType } from './element.ts';
import { attributes, type Layout, lengths, readJson, type Version } from './metadata.ts';

const codec = z.object({ id: z.string() });

const array = z.object({
  shape: lengths,
  chunks: lengths,
  dtype: z.union([z.string(), z.array(z.tuple([z.string(), z.unknown(), lengths.optional()])).min(1)]),
  fill_value: z.unknown(),
  order: z.enum(['C', 'F']),
  filters: z.array(codec).nullish(),
  compressor: codec.nullable(),
  dimension_separator: z.enum(['.', '/']).nullish(),
});

const kinds: Record<string, string> = { i: 'int', u: 'uint', f: 'float' };

/** From NumPy's name for it, such as `<f4`. */
function scalarOf(path: string, dtype: unknown): Scalar {
  const [, order, kind, digits] = /^([<>|])([biufSU])([1-9]\d{0,6})$/.exec(String(dtype)) ?? [];
  const [size, bigEndian] = [Number(digits), order === '>'];
  if (kind === 'S') return { type: 'utf8', bytes: size, bigEndian };
  if (kind === 'U') return { type: 'utf32', bytes: 4 * size, bigEndian };
  const scalar = numberScalar(kind === 'b' && size === 1 ? 'bool' : `${kinds[kind]}${8 * size}`, bigEndian);
  if (!scalar) throw unknownType(path, dtype);
  return scalar;
}

function fixedElement(path: string, dtype: z.output<typeof array>['dtype']): Element {
  if (typeof dtype === 'string') return elementOf([scalarOf(path, dtype)]);
  return elementOf(dtype.map(([name, type, shape]) => ({ ...scalarOf(path, type), name, shape })));
}

function layoutOf(path: string, stated: z.output<typeof array>): Layout {
  const { shape, dtype, filters, compressor } = stated;
  const codecs = [...(filters ?? []), ...(compressor ? [compressor] : [])].map(({ id }) => id);
  const text = dtype === '|O' && ['vlen-utf8', 'vlen-bytes'].includes(codecs[0]);
  return {
    shape,
    element: text ? TEXT : fixedElement(path, dtype),
    fill: stated.fill_value ?? null,
    chunk: stated.chunks,
    order: stated.order === 'C' ? [...shape.keys()] : [...shape.keys()].reverse(),
    codecs: codecs.slice(text ? 1 : 0),
    keyOf: (place) => place.join(stated.dimension_separator ?? '.') || '0',
  };
}

export const version2: Version = {
  markers: ['.zgroup', '.zarray'],
  describe(store, prefix, path) {
    const stated = readJson(store, `${prefix}.zarray`, array);
    return {
      attributes: readJson(store, `${prefix}.zattrs`, attributes) ?? {},
      layout: stated && layoutOf(path, stated),
    };
  },
};
