// A zip archive as a store, read in place. The section numbers are those of PKWARE's APPNOTE.
import { closeSync, fstatSync, openSync } from 'node:fs';
import { inflateRawSync } from 'node:zlib';
import { isBadData } from '../bgzf/file.ts';
import { Damaged, once, Unreadable } from '../hdf5/tree.ts';
import { crc32 } from './crc.ts';
import { checkChunkSize, readSpan, type Store, within } from './store.ts';

const STORED = 0;
const DEFLATED = 8;
const IN_ZIP64 = 0xffffffff;

interface Entry {
  encrypted: boolean;
  method: number;
  crc: number;
  size: number;
  packed: number;
  header: number;
}

type Read = (start: number, length: number) => Buffer;

const signed = (bytes: Buffer, at: number, signature: string) => bytes.toString('latin1', at, at + 4) === signature;
const long = (bytes: Buffer, at: number) => Number(bytes.readBigUInt64LE(at));
const damaged = () => new Damaged('its list of files is damaged');

/** 4.3.14 to 4.3.16. */
function readDirectory(read: Read, size: number): Buffer {
  const length = Math.min(size, 2 ** 16 + 42);
  const tail = read(size - length, length);
  const end = tail.lastIndexOf('PK\x05\x06', -22, 'latin1');
  if (end < 0) throw new Damaged('it is cut short');
  if (end < 20 || !signed(tail, end - 20, 'PK\x06\x07')) {
    return read(tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12));
  }
  const end64 = read(long(tail, end - 12), 56);
  return read(long(end64, 48), long(end64, 40));
}

/** 4.5.3: the numbers that were too large for their own fields, in order. */
function largeNumbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const field = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: field.length >> 3 }, (_, i) => long(field, 8 * i));
  }
  return [];
}

/** 4.3.12. Zarr rewrites a key by appending it, so the last of a name holds. */
function entriesOf(directory: Buffer): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (let at = 0; at < directory.length;) {
    if (at + 46 > directory.length || !signed(directory, at, 'PK\x01\x02')) throw damaged();
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    const large = largeNumbers(directory.subarray(nameEnd, extraEnd));
    const [size, packed, header] = [24, 20, 42]
      .map((field) => directory.readUInt32LE(at + field))
      .map((value) => (value === IN_ZIP64 ? (large.shift() ?? value) : value));
    const [encrypted, method] = [(directory[at + 8] & 1) === 1, directory.readUInt16LE(at + 10)];
    const entry = { encrypted, method, crc: directory.readUInt32LE(at + 16), size, packed, header };
    // Windows PowerShell writes backslashes.
    entries.set(directory.toString('utf8', at + 46, nameEnd).replaceAll('\\', '/'), entry);
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  return entries;
}

function unpack(key: string, packed: Buffer, { method, size, crc }: Entry): Buffer {
  checkChunkSize(key, size);
  try {
    const content = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 });
    if (content.length === size && crc32(content) === crc) return content;
  } catch (error) {
    if (!isBadData(error)) throw error;
  }
  throw new Damaged(`${key} is damaged`);
}

function storeOf(descriptor: number): Store {
  const { size } = fstatSync(descriptor);
  const read: Read = (start, length) => readSpan('it', descriptor, within('it', size, { start, length }));
  const entries = entriesOf(readDirectory(read, size));
  const names = once(() => {
    const lists = new Map<string, Set<string>>();
    for (const key of entries.keys()) {
      let prefix = '';
      for (const name of key.split('/').filter(Boolean)) {
        lists.set(prefix, (lists.get(prefix) ?? new Set<string>()).add(name));
        prefix += `${name}/`;
      }
    }
    return lists;
  });

  /** 4.3.7. */
  function startOf(key: string, { header, method, encrypted }: Entry): number {
    if (encrypted || (method !== STORED && method !== DEFLATED)) {
      const how = encrypted ? 'with a password' : 'by a method that it lacks';
      throw new Unreadable(`${key} is zipped ${how}`, 'Unpack the archive, and open the folder.');
    }
    const local = read(header, 30);
    if (!signed(local, 0, 'PK\x03\x04')) throw damaged();
    return header + 30 + local.readUInt16LE(26) + local.readUInt16LE(28);
  }

  // A deflated shard can only be unpacked whole, and is asked for one chunk after another.
  let last: { key: string; content: Buffer } | undefined;
  return {
    read(key, span) {
      const entry = entries.get(key);
      if (!entry) return undefined;
      const whole = () => unpack(key, read(startOf(key, entry), entry.packed), entry);
      if (!span) return whole();
      const { start, length } = within(key, entry.size, span);
      if (entry.method === STORED) return read(startOf(key, entry) + start, length);
      if (last?.key !== key) last = { key, content: whole() };
      return last.content.subarray(start, start + length);
    },
    has: (key) => entries.has(key),
    list: (prefix) => [...(names().get(prefix) ?? [])],
    bytes: () => size,
    close: once(() => closeSync(descriptor)),
  };
}

export function zipStore(path: string): Store {
  const descriptor = openSync(path, 'r');
  try {
    return storeOf(descriptor);
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}
