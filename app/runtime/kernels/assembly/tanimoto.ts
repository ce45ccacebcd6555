// Exact Tanimoto similarity. A block of targets is stored with one row for each bit and one byte lane for each target,
// so adding the rows of a query's set bits counts its intersection with all of them at once.
//
// A list of fingerprints is `bits` (u16, the set bits of each in turn) and `starts` (u32, where each begins, and the end).

const LANES = 128;
/** A byte lane overflows past this many rows, so the sums of a dense fingerprint are widened run by run. */
const RUN: u32 = 255;

/** For each lane, as u16: how many bits its target has, and how many it shares with the query. */
const sizes = memory.data(2 * LANES, 16);
const common = memory.data(2 * LANES, 16);

let block: usize = 0;
let targetCount: u32 = 0;

/** Fills in `starts` for packed fingerprints, and returns the number of set bits in all. */
export function countBits(packed: usize, count: u32, stride: u32, starts: usize): u32 {
  let total: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    store<u32>(starts + 4 * i, total);
    for (const end = packed + stride; packed < end; packed += 8) total += <u32>popcnt(load<u64>(packed));
  }
  store<u32>(starts + 4 * count, total);
  return total;
}

export function listBits(packed: usize, count: u32, stride: u32, bits: usize): void {
  for (let i: u32 = 0; i < count; i++, packed += stride) {
    for (let byte: u32 = 0; byte < stride; byte += 8) {
      for (let word = load<u64>(packed + byte); word !== 0; word &= word - 1, bits += 2) {
        store<u16>(bits, 8 * byte + <u32>ctz(word));
      }
    }
  }
}

/** Makes up to LANES fingerprints the targets. `address` has room for LANES bytes for each of `length` bits. */
export function loadBlock(address: usize, length: u32, starts: usize, bits: usize, count: u32): void {
  block = address;
  targetCount = count;
  memory.fill(block, 0, length * LANES);
  memory.fill(sizes, 0, 2 * LANES);
  for (let lane: u32 = 0; lane < count; lane++) {
    const start = load<u32>(starts + 4 * lane);
    const end = load<u32>(starts + 4 * lane, 4);
    store<u16>(sizes + 2 * lane, end - start);
    for (let i = start; i < end; i++) store<u8>(block + <u32>load<u16>(bits + 2 * i) * LANES + lane, 1);
  }
}

function widen(sums: v128, address: usize, add: bool): void {
  let low = i16x8.extend_low_i8x16_u(sums);
  let high = i16x8.extend_high_i8x16_u(sums);
  if (add) {
    low = i16x8.add(low, v128.load(address));
    high = i16x8.add(high, v128.load(address, 16));
  }
  v128.store(address, low);
  v128.store(address, high, 16);
}

/** Fills in `common` for the query whose bits lie from `first` to `end`. */
function intersect(first: usize, end: usize): void {
  const rows = block;
  let at = first;
  do {
    const add = at !== first;
    let a = i8x16.splat(0);
    let b = a, c = a, d = a, e = a, f = a, g = a, h = a; // prettier-ignore
    for (const stop = min(end, at + 2 * RUN); at < stop; at += 2) {
      const row = rows + <u32>load<u16>(at) * LANES;
      a = i8x16.add(a, v128.load(row));
      b = i8x16.add(b, v128.load(row, 16));
      c = i8x16.add(c, v128.load(row, 32));
      d = i8x16.add(d, v128.load(row, 48));
      e = i8x16.add(e, v128.load(row, 64));
      f = i8x16.add(f, v128.load(row, 80));
      g = i8x16.add(g, v128.load(row, 96));
      h = i8x16.add(h, v128.load(row, 112));
    }
    inline.always(widen(a, common, add));
    inline.always(widen(b, common + 32, add));
    inline.always(widen(c, common + 64, add));
    inline.always(widen(d, common + 96, add));
    inline.always(widen(e, common + 128, add));
    inline.always(widen(f, common + 160, add));
    inline.always(widen(g, common + 192, add));
    inline.always(widen(h, common + 224, add));
  } while (at < end);
}

/**
 * A bit for each of 32 lanes that may reach `similarity`. With c bits in common of a and b, that takes
 * c >= (a + b) * similarity / (1 + similarity). `ratio` is that fraction in Q15, rounded down so that no pair is lost.
 */
function candidates(lane: u32, size: v128, ratio: v128): u32 {
  const low = i8x16.narrow_i16x8_s(
    inline.always(enough(lane, size, ratio)),
    inline.always(enough(lane + 8, size, ratio)),
  );
  const high = i8x16.narrow_i16x8_s(
    inline.always(enough(lane + 16, size, ratio)),
    inline.always(enough(lane + 24, size, ratio)),
  );
  return i8x16.bitmask(low) | (i8x16.bitmask(high) << 16);
}

function enough(lane: u32, size: v128, ratio: v128): v128 {
  // Where a + b does not fit 15 bits it saturates, which only lowers the bar.
  const total = i16x8.min_u(i16x8.add_sat_u(size, v128.load(sizes + 2 * lane)), i16x8.splat(i16.MAX_VALUE));
  return i16x8.ge_u(v128.load(common + 2 * lane), i16x8.q15mulr_sat_s(total, ratio));
}

function ratioFor(similarity: f32): v128 {
  return i16x8.splat(<i16>max<f32>(0, (32768 * similarity) / (1 + similarity) - 1));
}

function tanimoto(lane: u32, size: u32): f32 {
  const shared = <u32>load<u16>(common + 2 * lane);
  return shared === 0 ? 0 : <f32>shared / <f32>(size + <u32>load<u16>(sizes + 2 * lane) - shared);
}

/**
 * Writes (u32 query, u32 lane, f32 similarity) to `out` for each pair that reaches `floor`, and returns their number.
 * Lane 0 is `lead` places after query 0 in the dataset, and a query is paired only with the targets after it.
 */
export function findPairs(starts: usize, bits: usize, count: u32, lead: u32, floor: f32, out: usize): u32 {
  const ratio = ratioFor(floor);
  let found: u32 = 0;
  for (let query: u32 = 0; query < min(count, lead + targetCount); query++) {
    const start = load<u32>(starts + 4 * query);
    const size = load<u32>(starts + 4 * query, 4) - start;
    intersect(bits + 2 * start, bits + 2 * (start + size));
    for (let first: u32 = 0; first < targetCount; first += 32) {
      for (let left = inline.always(candidates(first, i16x8.splat(<i16>size), ratio)); left !== 0; left &= left - 1) {
        const lane = first + ctz(left);
        const similarity = tanimoto(lane, size);
        if (similarity < floor || lead + lane <= query) continue;
        const pair = out + 12 * found++;
        store<u32>(pair, query);
        store<u32>(pair, lane, 4);
        store<f32>(pair, similarity, 8);
      }
    }
  }
  return found;
}

/** Where a target beats a query's `best` (f32), puts it there and puts `offset` plus its lane in `nearest` (i32). */
export function findNearest(starts: usize, bits: usize, count: u32, offset: u32, best: usize, nearest: usize): void {
  for (let query: u32 = 0; query < count; query++) {
    const start = load<u32>(starts + 4 * query);
    const size = load<u32>(starts + 4 * query, 4) - start;
    intersect(bits + 2 * start, bits + 2 * (start + size));
    const ratio = ratioFor(max<f32>(0, load<f32>(best + 4 * query)));
    for (let first: u32 = 0; first < targetCount; first += 32) {
      for (let left = inline.always(candidates(first, i16x8.splat(<i16>size), ratio)); left !== 0; left &= left - 1) {
        const lane = first + ctz(left);
        const similarity = tanimoto(lane, size);
        if (lane >= targetCount || similarity <= load<f32>(best + 4 * query)) continue;
        store<f32>(best + 4 * query, similarity);
        store<i32>(nearest + 4 * query, offset + lane);
      }
    }
  }
}
