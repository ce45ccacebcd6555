// The structures of the HDF5 File Format Specification, version 3.0, whose sections are cited. Each is in its earliest
// version that has what h5ad needs, so that any HDF5 from 1.8 on reads the result.
import { InputError } from '../../runtime/errors.ts';
import { typeClass } from './decode.ts';
import { arrayTypes, product, type ValueType } from './tree.ts';

/** A string is stored as its length, and the address and index of its text in a global heap. */
export const STRING_BYTES = 16;
export const SUPERBLOCK_BYTES = 96;
export const SIGNATURE = Buffer.from('\x89HDF\r\n\x1a\n', 'latin1');

const NOWHERE = Buffer.alloc(8, 0xff);
const UTF8 = 1;

const bytes = (...values: number[]): Buffer => Buffer.from(values);
const u16 = (...values: number[]): Buffer => Buffer.from(Uint16Array.from(values).buffer);
const u32 = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
const u64 = (...values: number[]): Buffer => Buffer.from(BigUint64Array.from(values, BigInt).buffer);
const join = (...parts: Uint8Array[]): Buffer => Buffer.concat(parts);
const padded = (part: Uint8Array): Buffer => Buffer.concat([part], Math.ceil(part.length / 8) * 8);
const terminated = (name: string): Buffer => Buffer.from(`${name}\0`);

function tooLarge(what: string): InputError {
  return new InputError(`Aliquot cannot write ${what} to h5ad.`, 'Remove it from the source, or export a bundle.');
}

export function sizeOf(type: ValueType): number {
  return type === 'string' ? STRING_BYTES : arrayTypes[type].BYTES_PER_ELEMENT;
}

/** II.A, version 0. */
export function superblock(root: number, fileSize: number): Buffer {
  const versionsAndSizes = bytes(0, 0, 0, 0, 0, 8, 8, 0);
  const rootEntry = join(u64(0, root), Buffer.alloc(24));
  return join(SIGNATURE, versionsAndSizes, u16(4, 16), u32(0), u64(0), NOWHERE, u64(fileSize), NOWHERE, rootEntry);
}

function typeHeader(kind: number, version: number, flags: number, size: number): Buffer {
  return join(u32(kind | (version << 4) | (flags << 8)), u32(size));
}

/** IV.A.2.d. Strings are UTF-8 of any length, and bool is the enumeration that h5py takes for NumPy's bool. */
export function datatype(type: ValueType): Buffer {
  const size = sizeOf(type);
  const bits = 8 * size;
  if (type === 'string') return join(typeHeader(typeClass.vlen, 1, 1 | (UTF8 << 8), size), datatype('uint8'));
  if (type === 'bool') {
    const names = ['FALSE', 'TRUE'].map((name) => padded(terminated(name)));
    return join(typeHeader(typeClass.enum, 1, names.length, size), datatype('int8'), ...names, bytes(0, 1));
  }
  if (type.includes('int')) return join(typeHeader(typeClass.integer, 1, type[0] === 'i' ? 8 : 0, size), u16(0, bits));
  const exponent = type === 'float16' ? 5 : type === 'float32' ? 8 : 11;
  const mantissa = bits - 1 - exponent;
  const impliedLeadingOne = 0x20;
  const header = typeHeader(typeClass.float, 1, impliedLeadingOne | ((bits - 1) << 8), size);
  return join(header, u16(0, bits), bytes(mantissa, exponent, 0, mantissa), u32(2 ** (exponent - 1) - 1));
}

/** IV.A.2.d, version 2: fields end to end, each a value or an array of the given shape. */
export function compoundType(fields: { name: string; type: ValueType; shape: number[] }[]): Buffer {
  let offset = 0;
  const members = fields.map(({ name, type, shape }) => {
    const size = sizeOf(type) * product(shape);
    const array = [typeHeader(typeClass.array, 2, 0, size), u32(shape.length, ...shape, ...shape.keys())];
    const member = join(padded(terminated(name)), u32(offset), ...(shape.length > 0 ? array : []), datatype(type));
    offset += size;
    return member;
  });
  return join(typeHeader(typeClass.compound, 2, fields.length, offset), ...members);
}

/** IV.A.2.b. Null is the dataspace with no values. */
function dataspace(shape: number[] | null): Buffer {
  return shape ? join(bytes(1, shape.length, 0, 0, 0, 0, 0, 0), u64(...shape)) : bytes(2, 0, 0, 2);
}

/** IV.A.1.a. */
function message(type: number, ...parts: Uint8Array[]): Buffer {
  const body = padded(join(...parts));
  if (body.length > 0xffff) throw tooLarge('a table of more than about 4,000 columns, or an attribute over 64 kB');
  return join(u16(type, body.length), u32(0), body);
}

/** IV.A.2.m. */
export function attributeMessage(name: string, type: ValueType, shape: number[], data: Uint8Array): Buffer {
  const parts = [terminated(name), datatype(type), dataspace(shape)];
  return message(0x0c, bytes(1, 0), u16(...parts.map(({ length }) => length)), ...parts.map(padded), data);
}

/** IV.A.2.b, d, f and i: a dataset that lies in one piece, with no fill value. */
export function datasetMessages(type: Buffer, shape: number[] | null, address: number, size: number): Buffer[] {
  const layout = message(0x08, bytes(3, 1), size > 0 ? u64(address) : NOWHERE, u64(size));
  return [message(0x01, dataspace(shape)), message(0x03, type), message(0x05, bytes(2, 2, 2, 0)), layout];
}

/** IV.A.2.c, k and g: a group whose links are all in its header. */
export function groupMessages(members: [name: string, address: number][]): Buffer[] {
  const links = members.map(([name, address]) => {
    const text = Buffer.from(name);
    const longNameWithCharset = 0x12;
    return message(0x06, bytes(1, longNameWithCharset, UTF8), u32(text.length), text, u64(address));
  });
  return [message(0x02, bytes(0, 0), NOWHERE, NOWHERE), message(0x0a, bytes(0, 0)), ...links];
}

/** IV.A.1.a. */
export function objectHeader(messages: Buffer[]): Buffer {
  if (messages.length > 0xffff) throw tooLarge('a group of more than 65,000 members');
  const body = Buffer.concat(messages);
  return join(bytes(1, 0), u16(messages.length), u32(1, body.length, 0), body);
}

/** III.E: a collection of up to 65,535 texts, numbered from 1, and the length of each in bytes. */
export function globalHeap(texts: string[]): { heap: Buffer; lengths: number[] } {
  const lengths = texts.map((text) => Buffer.byteLength(text));
  const room = (length: number) => 16 + Math.ceil(length / 8) * 8;
  const used = lengths.reduce((sum, length) => sum + room(length), 16);
  const heap = Buffer.alloc(Math.max(4096, used + 16));
  heap.set(join(Buffer.from('GCOL'), u32(1), u64(heap.length)));
  for (let i = 0, at = 16; i < texts.length; at += room(lengths[i++])) {
    heap.writeUInt16LE(i + 1, at);
    heap.writeUInt32LE(lengths[i], at + 8);
    heap.write(texts[i], at + 16);
  }
  // Object 0 is the free space.
  heap.writeUInt32LE(heap.length - used, used + 8);
  return { heap, lengths };
}
