/** Uniform on [0, 1). */
export type Random = () => number;

/** A 32-bit mixer in which every input bit moves every output bit (MurmurHash3's finaliser). */
export function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
}

/**
 * The generator behind every seed: a mixed Weyl sequence, in integer arithmetic so that all machines agree. Saved
 * recipes depend on its exact output. Further numbers, such as an epoch, choose an independent stream.
 */
export function seededRandom(...seeds: number[]): Random {
  let state = seeds.reduce((sum, seed) => mix(mix(sum ^ seed) + Math.floor(seed / 2 ** 32) + 1), 0x2545f491);
  return () => mix((state = (state + 0x9e3779b9) | 0)) / 2 ** 32;
}

/** Shuffles in place (Fisher and Yates). */
export function shuffle<T extends { length: number; [index: number]: unknown }>(items: T, random: Random): T {
  for (let i = items.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    const item = items[i];
    items[i] = items[j];
    items[j] = item;
  }
  return items;
}
