import { fromHalf } from '../../runtime/half.ts';
import { arrayTypes, type H5Array, Malformed, type Numbers, rowCount, rowWidth, type Values } from './tree.ts';

/** The most values that are read at once, unless a single range has more. */
export const BLOCK_VALUES = 2 ** 20;
/** Up to this many unwanted values cost less to read than a further call, which unpacks its first chunk again. */
const GAP_VALUES = { numbers: 2 ** 16, strings: 2 ** 8 };

/** Half-open ranges of rows, ascending and apart. */
export interface Ranges {
  starts: ArrayLike<number>;
  ends: ArrayLike<number>;
}

export function rangesOf(rows: Uint32Array): Ranges {
  return { starts: rows, ends: rows.map((row) => row + 1) };
}

/** Values as numbers that JavaScript can do arithmetic on. Most types are returned as they are. */
export function asNumbers(values: Values, { type, path }: H5Array): Numbers {
  if (Array.isArray(values)) throw new Malformed(`${path} holds text where numbers belong`);
  if (values instanceof BigInt64Array || values instanceof BigUint64Array) {
    const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    const numbers = new Float64Array(values.length);
    for (let i = 0; i < numbers.length; i++) {
      const high = type === 'int64' ? words[2 * i + 1] : words[2 * i + 1] >>> 0;
      numbers[i] = high * 2 ** 32 + (words[2 * i] >>> 0);
    }
    return numbers;
  }
  return type === 'float16' ? new Float32Array(values).map(fromHalf) : values;
}

export function readNumbers(array: H5Array, start = 0, end = rowCount(array)): Float64Array {
  return array.lend(start, end, (values) => new Float64Array(asNumbers(values, array)));
}

/** Reads neighbouring ranges together. `visit` gets a block, and returns what takes each range's part of it. */
function eachRange(
  array: H5Array,
  { starts, ends }: Ranges,
  visit: (block: Values) => (range: number, from: number, to: number) => void,
): void {
  const width = rowWidth(array);
  const gap = array.type === 'string' ? GAP_VALUES.strings : GAP_VALUES.numbers;
  for (let first = 0, last = 0; first < starts.length; first = ++last) {
    const origin = starts[first];
    const joins = (next: number) =>
      (ends[next] - origin) * width <= BLOCK_VALUES && (starts[next] - ends[next - 1]) * width <= gap;
    while (last + 1 < starts.length && joins(last + 1)) last++;
    array.lend(origin, ends[last], (block) => {
      const take = visit(block);
      for (let range = first; range <= last; range++) {
        take(range, (starts[range] - origin) * width, (ends[range] - origin) * width);
      }
    });
  }
}

/** Copies each range, as numbers, to the end of what its owner's output already holds. */
export function dealRanges(array: H5Array, ranges: Ranges, outputs: Numbers[], owners?: Uint8Array): void {
  const filled = outputs.map(() => 0);
  eachRange(array, ranges, (block) => {
    const numbers = asNumbers(block, array);
    return (range, from, to) => {
      const owner = owners?.[range] ?? 0;
      if (to - from === 1) outputs[owner][filled[owner]] = numbers[from];
      else outputs[owner].set(numbers.subarray(from, to), filled[owner]);
      filled[owner] += to - from;
    };
  });
}

/** The ranges end to end, in the array's own type. */
export function takeRanges(array: H5Array, ranges: Ranges): Values {
  if (array.type === 'string') {
    const texts: string[] = [];
    eachRange(array, ranges, (block) => (_, from, to) => {
      for (let i = from; i < to; i++) texts.push(block[i] as string);
    });
    return texts;
  }
  let rows = 0;
  for (let range = 0; range < ranges.starts.length; range++) rows += ranges.ends[range] - ranges.starts[range];
  const taken = new arrayTypes[array.type](rows * rowWidth(array)) as Numbers;
  let filled = 0;
  eachRange(array, ranges, (block) => (_, from, to) => {
    if (to - from === 1) taken[filled] = block[from] as number;
    else taken.set((block as Numbers).subarray(from, to), filled);
    filled += to - from;
  });
  return taken;
}

/** The chosen rows, which ascend, as an array that reads them on demand. */
export function selectRows(array: H5Array, rows: Uint32Array): H5Array {
  return {
    ...array,
    shape: [rows.length, ...array.shape.slice(1)],
    lend: (start, end, use) => use(takeRanges(array, rangesOf(rows.subarray(start, end)))),
    column: undefined,
  };
}
