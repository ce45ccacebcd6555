// The prefilter. Wherever a target shares a seed (a short word) with an indexed query, the best ungapped stretch in the
// window around the seed is scored. The index holds a copy of each seed's window, 16 windows to a block and one in each
// byte lane, so that a lookup reads memory in order and scores 16 hits at once.
//
// Residues are classes from 0 to 15. Any higher value, such as an ambiguity code, is in no seed and scores 0.

const WINDOW = 32;
const UNKNOWN: u8 = 16;
/** A block is its windows, position by position, and then the 16-bit numbers of their queries. */
const OWNERS = WINDOW * 16;
const BLOCK_BYTES = OWNERS + 32;

const laneScores = memory.data(16, 16);

let matrix: usize = 0;
let seedLength = 0;
let classBits = 0;
/** For each seed two numbers: where its entries start, and where they end. */
let buckets: usize = 0;
let blocks: usize = 0;

/** `scores` holds 17 rows of 16 signed bytes, the last all zero. `table` is 8 zeroed bytes for each possible seed. */
export function configure(scores: usize, length: i32, bits: i32, table: usize): void {
  matrix = scores;
  seedLength = length;
  classBits = bits;
  buckets = table;
}

/** The address of the bucket of the seed that starts at `residues`, or 0 if it has an unknown residue. */
function bucketAt(residues: usize): usize {
  let seed: usize = 0;
  for (let i = 0; i < seedLength; i++) {
    const residue = load<u8>(residues + i);
    if (residue >= UNKNOWN) return 0;
    seed = (seed << classBits) | residue;
  }
  return buckets + seed * 8;
}

/** The residue at `offset` in the window of the seed at `start`. */
function windowResidue(residues: usize, length: i32, start: i32, offset: i32): u8 {
  const position = start + offset - ((WINDOW - seedLength) >> 1);
  return position >= 0 && position < length ? load<u8>(residues + position) : UNKNOWN;
}

/** The first pass over the queries. */
export function count(residues: usize, length: i32): void {
  for (let start = 0; start + seedLength <= length; start++) {
    const bucket = bucketAt(residues + start);
    if (bucket) store<u32>(bucket, load<u32>(bucket, 4) + 1, 4);
  }
}

/** Gives each bucket whole blocks, and returns the bytes that they take. */
export function layOut(): usize {
  let entries: u32 = 0;
  for (let bucket = buckets, end = buckets + (8 << (classBits * seedLength)); bucket < end; bucket += 8) {
    const size = load<u32>(bucket, 4);
    store<u32>(bucket, entries);
    store<u32>(bucket, entries, 4);
    entries += (size + 15) & ~15;
  }
  return (entries >> 4) * BLOCK_BYTES;
}

export function useBlocks(address: usize, bytes: usize): void {
  blocks = address;
  memory.fill(address, UNKNOWN, bytes); // An unused lane then never scores.
}

/** The second pass over the queries. */
export function insert(residues: usize, length: i32, query: i32): void {
  for (let start = 0; start + seedLength <= length; start++) {
    const bucket = bucketAt(residues + start);
    if (!bucket) continue;
    const entry = load<u32>(bucket, 4);
    store<u32>(bucket, entry + 1, 4);
    const block = blocks + (entry >> 4) * BLOCK_BYTES;
    const lane = entry & 15;
    for (let i = 0; i < WINDOW; i++) store<u8>(block + i * 16 + lane, windowResidue(residues, length, start, i));
    store<u16>(block + lane * 2, query, OWNERS);
  }
}

/** Each lane's best stretch, less 128: saturating there restarts a stretch whose sum would be negative. */
function bestStretches(profile: usize, block: usize): v128 {
  let sum = i8x16.splat(-128);
  let best = sum;
  for (const end = block + OWNERS; block < end; block += 64, profile += 64) {
    const first = i8x16.add_sat_s(sum, i8x16.swizzle(v128.load(profile), v128.load(block)));
    const second = i8x16.add_sat_s(first, i8x16.swizzle(v128.load(profile, 16), v128.load(block, 16)));
    const third = i8x16.add_sat_s(second, i8x16.swizzle(v128.load(profile, 32), v128.load(block, 32)));
    sum = i8x16.add_sat_s(third, i8x16.swizzle(v128.load(profile, 48), v128.load(block, 48)));
    best = i8x16.max_s(i8x16.max_s(best, i8x16.max_s(first, second)), i8x16.max_s(third, sum));
  }
  return best;
}

/** The working memory that `weigh` needs. */
export function workBytes(length: i32): usize {
  return <usize>(length + WINDOW) * 16;
}

/** Adds to each query's 32-bit `evidence` the amounts by which its hits in the target score more than `noise`. */
export function weigh(target: usize, length: i32, noise: i32, evidence: usize, work: usize): void {
  for (let i = 0; i < length + WINDOW; i++) {
    v128.store(work + i * 16, v128.load(matrix + <usize>windowResidue(target, length, 0, i) * 16));
  }
  const bar = i8x16.splat(<i8>(noise - 128));
  for (let start = 0; start + seedLength <= length; start++) {
    const bucket = bucketAt(target + start);
    if (!bucket) continue;
    const end = blocks + ((load<u32>(bucket, 4) + 15) >> 4) * BLOCK_BYTES;
    for (let block = blocks + (load<u32>(bucket) >> 4) * BLOCK_BYTES; block < end; block += BLOCK_BYTES) {
      const best = bestStretches(work + start * 16, block);
      let lanes = i8x16.bitmask(i8x16.gt_s(best, bar));
      if (!lanes) continue;
      v128.store(laneScores, i8x16.sub(best, bar));
      for (; lanes; lanes &= lanes - 1) {
        const lane = ctz(lanes);
        const total = evidence + <usize>load<u16>(block + lane * 2, OWNERS) * 4;
        store<u32>(total, min<u32>(load<u32>(total) + load<u8>(laneScores + lane), i32.MAX_VALUE));
      }
    }
  }
}
