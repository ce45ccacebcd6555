import { InputError } from '../../runtime/errors.ts';
import type { BgzfFile } from '../bgzf/file.ts';
import type { Header } from '../sam/header.ts';
import { BlockStream } from './stream.ts';

export const BAM_MAGIC = 'BAM\x01';

/** Room for an assembly of about two million contigs. */
const MAX_HEADER_BYTES = 2 ** 27;

/** The header, and the inflated bytes that it takes. Its list of contigs counts, whatever its text says. */
export function readBamHeader(file: BgzfFile, name: string): { header: Header; size: number } {
  const stream = new BlockStream(file);
  const damaged = (): InputError =>
    new InputError(`The header of ${name} is damaged, or larger than 128 MB.`, 'Copy or download the file again.');
  let at = 0;
  const take = (count: number): Buffer => {
    at += count;
    if (at > MAX_HEADER_BYTES || !stream.reach(at)) throw damaged();
    return stream.bytes.subarray(at - count, at);
  };
  const uint32 = (): number => take(4).readUInt32LE(0);
  const string = (): string => take(uint32()).toString().split('\0', 1)[0];

  take(BAM_MAGIC.length);
  const text = string();
  const contigs = [];
  for (let left = uint32(); left > 0; left--) {
    const contig = { name: string(), length: uint32() };
    if (!/^.+$/.test(contig.name)) throw damaged();
    contigs.push(contig);
  }
  return { header: { text, contigs }, size: at };
}

export function encodeBamHeader({ text, contigs }: Header): Buffer {
  const uint32 = (value: number): Uint8Array => new Uint8Array(Uint32Array.of(value).buffer);
  const string = (value: string): Uint8Array[] => [uint32(Buffer.byteLength(value)), Buffer.from(value)];
  return Buffer.concat([
    Buffer.from(BAM_MAGIC),
    ...string(text),
    uint32(contigs.length),
    ...contigs.flatMap(({ name, length }) => [...string(`${name}\0`), uint32(length)]),
  ]);
}
