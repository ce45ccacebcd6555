// The types of an array's elements, and their values from their bytes.
import { arrayTypes, Damaged, type NumberType, product, Unreadable, type Values } from '../hdf5/tree.ts';

export interface Scalar {
  type: NumberType | 'utf8' | 'utf32';
  bytes: number;
  bigEndian: boolean;
}

/** The scalars of one shape at one offset in each element. An element that is no structure is one field without a name. */
export interface Field extends Scalar {
  name?: string;
  offset: number;
  shape: number[];
}

/** Text of any length has no fields, and is held as strings. */
export interface Element {
  bytes: number;
  fields: Field[];
}

export const TEXT: Element = { bytes: 1, fields: [] };

export function elementOf(parts: (Scalar & { name?: string; shape?: number[] })[]): Element {
  let bytes = 0;
  const fields = parts.map(({ shape = [], ...part }) => {
    const offset = bytes;
    bytes += part.bytes * product(shape);
    return { ...part, shape, offset };
  });
  return { bytes, fields };
}

export function unknownType(path: string, type: unknown): Unreadable {
  const problem = `${path} holds values of the type ${JSON.stringify(type)}, which it does not know`;
  return new Unreadable(problem, 'Remove that entry, or change its type.');
}

export function numberScalar(name: string, bigEndian: boolean): Scalar | undefined {
  if (!Object.hasOwn(arrayTypes, name)) return undefined;
  return { type: name as NumberType, bytes: arrayTypes[name as NumberType].BYTES_PER_ELEMENT, bigEndian };
}

function textAt(bytes: Buffer, start: number, { type, bytes: size, bigEndian }: Scalar): string {
  let end = start + size;
  if (type === 'utf8') {
    while (end > start && bytes[end - 1] === 0) end--;
    return bytes.toString('utf8', start, end);
  }
  while (end > start && bytes.readUInt32LE(end - 4) === 0) end -= 4;
  let text = '';
  for (let at = start; at < end; at += 4) {
    text += String.fromCodePoint(Math.min(bigEndian ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at), 0x10ffff));
  }
  return text;
}

/** One field of elements that lie end to end. Numbers are copied only if they must be. */
export function valuesOf(elements: Buffer, { bytes: stride }: Element, field: Field): Values {
  const { type, bytes: size, offset } = field;
  const run = product(field.shape);
  const length = (elements.length / stride) * run;
  const at = (i: number) => Math.floor(i / run) * stride + offset + (i % run) * size;
  if (type === 'utf8' || type === 'utf32') return Array.from({ length }, (_, i) => textAt(elements, at(i), field));
  const Type = arrayTypes[type];
  if (stride === run * size && !field.bigEndian && elements.byteOffset % size === 0) {
    return new Type(elements.buffer as ArrayBuffer, elements.byteOffset, length);
  }
  const bytes = new Uint8Array(length * size);
  for (let i = 0; i < length; i++) {
    const from = at(i);
    for (let k = 0; k < size; k++) bytes[i * size + k] = elements[from + (field.bigEndian ? size - 1 - k : k)];
  }
  return new Type(bytes.buffer);
}

/** vlen-utf8: the number of texts, then each one's length and bytes. */
export function textsOf(key: string, bytes: Buffer): string[] {
  const texts: string[] = [];
  let at = 4;
  while (at + 4 <= bytes.length) texts.push(bytes.toString('utf8', at + 4, (at += 4 + bytes.readUInt32LE(at))));
  if (at !== bytes.length || bytes.readUInt32LE(0) !== texts.length) throw new Damaged(`${key} holds damaged text`);
  return texts;
}
