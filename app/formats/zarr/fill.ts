// What a chunk that is not stored holds.
import { toHalf } from '../../runtime/half.ts';
import { arrayTypes, Malformed } from '../hdf5/tree.ts';
import type { Element, Field } from './element.ts';

const SPECIAL_NUMBERS: unknown[] = ['NaN', 'Infinity', '-Infinity'];

/** Little-endian, or undefined if `value` is not one of the type's. */
function scalarBytes({ type, bytes }: Field, value: unknown): Buffer | undefined {
  const bytesOf = ({ buffer }: ArrayBufferView) => Buffer.from(buffer);
  if (type === 'utf8' || type === 'utf32') {
    if (typeof value !== 'string') return undefined;
    if (type === 'utf8') return Buffer.from(value, 'base64');
    return bytesOf(Uint32Array.from(value, (letter) => letter.codePointAt(0) ?? 0));
  }
  if (typeof value === 'string' && value.startsWith('0x') && value.length === 2 + 2 * bytes) {
    return Buffer.from(value.slice(2), 'hex').reverse();
  }
  if (typeof value !== 'number' && typeof value !== 'boolean' && !SPECIAL_NUMBERS.includes(value)) return undefined;
  const number = Number(value);
  // JSON has rounded a larger whole number.
  if (!type.startsWith('float') && !Number.isSafeInteger(number)) return undefined;
  if (type === 'int64' || type === 'uint64') return bytesOf(BigInt64Array.of(BigInt(number)));
  return bytesOf(new arrayTypes[type]([type === 'float16' ? toHalf(number) : number]));
}

/** One element, as it would be stored. */
export function fillOf(path: string, { bytes, fields }: Element, value: unknown): Buffer | string[] {
  // Zarr 2 gives text the fill value 0 unless it is told another.
  if (fields.length === 0) return [typeof value === 'string' ? value : ''];
  const element = Buffer.alloc(bytes);
  if (value === null || value === 0) return element;
  if (typeof value === 'string' && fields[0].name !== undefined) {
    element.write(value, 'base64');
    return element;
  }
  for (const field of fields) {
    const own = scalarBytes(field, field.name === undefined ? value : (value as Record<string, unknown>)[field.name]);
    if (!own) throw new Malformed(`${path} has the fill value ${JSON.stringify(value)}, which does not fit its type`);
    if (field.bigEndian && field.type !== 'utf8') void (field.type === 'utf32' ? own.swap32() : own.reverse());
    own.copy(element, field.offset, 0, field.bytes);
  }
  return element;
}
