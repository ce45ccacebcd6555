// SAM spec 4.1: a BGZF file is a series of gzip members, each of which states its own size in an extra field.

/** The most that a block holds, before or after inflating. */
export const MAX_BLOCK = 65_536;

/** The fixed part of a gzip header, up to and including the length of its extra fields. */
export const GZIP_HEADER = 12;

/** The CRC-32 and the inflated size. */
export const GZIP_FOOTER = 8;

/** The header as every known writer makes it, with the size as its only extra field. */
export const BLOCK_HEADER = Buffer.from('1f8b08040000000000ff0600424302000000', 'hex');

/** The empty block that ends a whole file. */
export const END_OF_FILE = Buffer.from('1f8b08040000000000ff0600424302001b0003000000000000000000', 'hex');

/** The size in the file of the block that starts at `bytes[at]`, or undefined if no whole block header is there. */
export function blockSize(bytes: Uint8Array, at = 0): number | undefined {
  if (bytes[at] !== 0x1f || bytes[at + 1] !== 0x8b || bytes[at + 2] !== 8 || !(bytes[at + 3] & 4)) return undefined;
  const uint16 = (position: number): number => bytes[position] | (bytes[position + 1] << 8);
  const headerSize = GZIP_HEADER + uint16(at + 10);
  const end = Math.min(at + headerSize, bytes.length);
  for (let field = at + GZIP_HEADER; field + 6 <= end; field += 4 + uint16(field + 2)) {
    if (bytes[field] !== 0x42 || bytes[field + 1] !== 0x43) continue;
    const size = uint16(field + 4) + 1;
    return size >= headerSize + GZIP_FOOTER ? size : undefined;
  }
  return undefined;
}
