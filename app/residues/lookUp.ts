/** Writes the entry of each byte of `source[start:end]` to the target, one after another from its byte `at` on. */
export type LookUp = (source: Uint8Array, start: number, end: number, at: number) => void;

// These loops are most of an export, so there is one for each size of entry, and the common ones are unrolled. Eight
// bytes move as one double. No entry has the bits of a NaN, which alone might change on the way.

function bytes(table: Uint8Array, target: DataView, source: Uint8Array, i: number, end: number, at: number): void {
  for (; i < end; i++, at++) target.setUint8(at, table[source[i]]);
}

function words(table: Int32Array, target: DataView, source: Uint8Array, i: number, end: number, at: number): void {
  for (; i + 4 <= end; i += 4, at += 16) {
    target.setInt32(at, table[source[i]], true);
    target.setInt32(at + 4, table[source[i + 1]], true);
    target.setInt32(at + 8, table[source[i + 2]], true);
    target.setInt32(at + 12, table[source[i + 3]], true);
  }
  for (; i < end; i++, at += 4) target.setInt32(at, table[source[i]], true);
}

function doubles(table: Float64Array, target: DataView, source: Uint8Array, i: number, end: number, at: number): void {
  for (; i + 4 <= end; i += 4, at += 32) {
    target.setFloat64(at, table[source[i]], true);
    target.setFloat64(at + 8, table[source[i + 1]], true);
    target.setFloat64(at + 16, table[source[i + 2]], true);
    target.setFloat64(at + 24, table[source[i + 3]], true);
  }
  for (; i < end; i++, at += 8) target.setFloat64(at, table[source[i]], true);
}

function vectors(table: Int32Array, target: DataView, source: Uint8Array, i: number, end: number, at: number): void {
  const size = table.length >> 8;
  for (; i < end; i++) {
    for (let from = source[i] * size, last = from + size; from < last; from++, at += 4)
      target.setInt32(at, table[from], true);
  }
}

/** `table` has 256 entries, of one byte or of a multiple of four. */
export function lookUpInto(tensor: ArrayBufferView, table: Uint8Array): LookUp {
  const target = new DataView(tensor.buffer, tensor.byteOffset, tensor.byteLength);
  const size = table.length / 256;
  if (size === 1) return (source, start, end, at) => bytes(table, target, source, start | 0, end | 0, at | 0);
  if (size === 8) {
    const entries = new Float64Array(table.buffer);
    return (source, start, end, at) => doubles(entries, target, source, start | 0, end | 0, at | 0);
  }
  const entries = new Int32Array(table.buffer);
  const loop = size === 4 ? words : vectors;
  return (source, start, end, at) => loop(entries, target, source, start | 0, end | 0, at | 0);
}
