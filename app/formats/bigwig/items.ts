// What a bigWig's block holds once it is inflated.

/** In order, on one contig each, and with no base in two. */
export interface Items {
  count: number;
  contig(i: number): number;
  start(i: number): number;
  end(i: number): number;
  /** Of each base. */
  value(i: number): number;
}

const SECTION_HEADER = 24;
const SUMMARY_BYTES = 32;

/** By a section's type: bedGraph, variable step, fixed step. */
const ITEM_BYTES = [NaN, 12, 8, 4];

export function sectionOf(view: DataView): Items | undefined {
  if (view.byteLength < SECTION_HEADER) return undefined;
  const uint32 = (at: number): number => view.getUint32(at, true);
  const [contig, first, step, span] = [0, 4, 12, 16].map(uint32);
  const [size, count] = [ITEM_BYTES[view.getUint8(20)], view.getUint16(22, true)];
  if (view.byteLength !== SECTION_HEADER + count * size) return undefined;
  const start = (i: number): number => (size === 4 ? first + i * step : uint32(SECTION_HEADER + i * size));
  return {
    count,
    contig: () => contig,
    start,
    end: (i) => (size === 12 ? uint32(SECTION_HEADER + i * size + 4) : start(i) + span),
    value: (i) => view.getFloat32(SECTION_HEADER + (i + 1) * size - 4, true),
  };
}

/** A summary's sum is spread over all its bases, so that gaps count as 0. */
export function summariesOf(view: DataView): Items | undefined {
  if (view.byteLength % SUMMARY_BYTES !== 0) return undefined;
  const [contig, start, end] = [0, 4, 8].map((at) => (i: number) => view.getUint32(i * SUMMARY_BYTES + at, true));
  const value = (i: number): number => view.getFloat32(i * SUMMARY_BYTES + 24, true) / (end(i) - start(i));
  return { count: view.byteLength / SUMMARY_BYTES, contig, start, end, value };
}
