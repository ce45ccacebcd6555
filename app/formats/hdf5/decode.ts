import type { Metadata } from 'h5wasm';
import type { H5Module } from './library.ts';
import { arrayTypes, Malformed, type Values, type ValueType } from './tree.ts';

/** H5T_class_t. */
export const typeClass = { integer: 0, float: 1, string: 3, compound: 6, reference: 7, enum: 8, vlen: 9, array: 10 };

/** A reference is read as the path of its target. */
export function valueTypeOf({ type, size, signed, enum_type }: Metadata): ValueType | undefined {
  if (type === typeClass.string || type === typeClass.reference) return 'string';
  if (size === 1 && enum_type?.nmembers === 2 && enum_type.members.FALSE === 0) return 'bool';
  const integer = type === typeClass.integer || type === typeClass.enum;
  const name = `${type === typeClass.float ? 'float' : signed ? 'int' : 'uint'}${8 * size}`;
  return (integer || type === typeClass.float) && name in arrayTypes ? (name as ValueType) : undefined;
}

/** Where values lie in the library's memory: `count` runs of `run` values, `stride` bytes apart. */
export interface Placement {
  address: number;
  count: number;
  run: number;
  stride: number;
}

/** Numbers that lie end to end are not copied. */
export function decode(h5: H5Module, file: bigint, metadata: Metadata, placement: Placement): Values {
  const { address, count, run, stride } = placement;
  const { size } = metadata;
  const type = valueTypeOf(metadata);
  if (!type) throw new Malformed('it holds values of a type that is not part of h5ad');
  if (type === 'string') {
    const at = (i: number) => address + Math.floor(i / run) * stride + (i % run) * size;
    const textAt = metadata.type === typeClass.reference ? targetReader(h5, file, size) : textReader(h5, metadata);
    return Array.from({ length: count * run }, (_, i) => textAt(at(i)));
  }
  const heap = h5.HEAPU8;
  const Type = arrayTypes[type];
  if (stride === run * size && address % size === 0) return new Type(heap.buffer as ArrayBuffer, address, count * run);
  const bytes = new Uint8Array(count * run * size);
  for (let i = 0, next = 0; i < count; i++) {
    for (let from = address + i * stride, end = from + run * size; from < end; from++) bytes[next++] = heap[from];
  }
  return new Type(bytes.buffer);
}

function targetReader(h5: H5Module, file: bigint, size: number): (address: number) => string {
  return (address) => h5.get_referenced_name(file, h5.HEAPU8.slice(address, address + size), true);
}

/** Always UTF-8: h5py labels NumPy's byte strings ASCII whatever they hold. */
function textReader(h5: H5Module, { vlen, size }: Metadata): (address: number) => string {
  const heap = Buffer.from(h5.HEAPU8.buffer);
  return (address) => {
    const start = vlen ? heap.readUInt32LE(address) : address;
    if (start === 0) return '';
    const limit = vlen ? heap.length : start + size;
    let end = start;
    while (end < limit && heap[end] !== 0) end++;
    return heap.toString('utf8', start, end);
  };
}
