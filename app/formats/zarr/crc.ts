import { once } from '../hdf5/tree.ts';

function crcOf(polynomial: number): (bytes: Uint8Array) => number {
  const tableOf = once(() =>
    Int32Array.from({ length: 256 }, (_, crc) => {
      for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? polynomial ^ (crc >>> 1) : crc >>> 1;
      return crc;
    }),
  );
  return (bytes) => {
    const table = tableOf();
    let crc = -1;
    for (let i = 0; i < bytes.length; i++) crc = table[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
    return ~crc >>> 0;
  };
}

export const crc32 = crcOf(0xedb88320);
export const crc32c = crcOf(0x82f63b78);
