// Gathers rows from the chunks that they cross.
import { formatBytes } from '../../runtime/wording.ts';
import { type H5Array, type H5Table, Malformed, once, product, Unreadable, type Values } from '../hdf5/tree.ts';
import type { Chunk } from './chunks.ts';
import { type Field, TEXT, valuesOf } from './element.ts';
import { fillOf } from './fill.ts';
import type { Layout } from './metadata.ts';

const MOST_BYTES = 2 ** 31 - 1;
const MOST_TEXTS = 100_000_000;

/** Elements in memory: where the first lies, and how far apart they are along each axis. */
interface View {
  items: Chunk;
  at: number;
  strides: number[];
}

function stridesOf(lengths: number[], order: number[], size: number): number[] {
  return lengths.map((_, axis) => size * product(order.slice(order.indexOf(axis) + 1).map((next) => lengths[next])));
}

function copy(from: View, to: View, lengths: number[], size: number): void {
  const [source, target] = [from.items, to.items];
  const adjoining = lengths.length > 0 && from.strides[lengths.length - 1] === size;
  const [axes, run] = adjoining ? [lengths.length - 1, size * lengths[lengths.length - 1]] : [lengths.length, size];
  function along(axis: number, start: number, at: number): void {
    if (axis < axes) {
      for (let i = 0; i < lengths[axis]; i++)
        along(axis + 1, start + i * from.strides[axis], at + i * to.strides[axis]);
    } else if (run > 64 && !Array.isArray(source)) (target as Buffer).set(source.subarray(start, start + run), at);
    else for (let i = 0; i < run; i++) target[at + i] = source[start + i];
  }
  along(0, from.at, to.at);
}

/** The places in the grid of the chunks that a box crosses. */
function placesIn(starts: number[], lengths: number[], chunk: number[]): number[][] {
  return chunk.reduce<number[][]>(
    (places, size, axis) => {
      const first = Math.floor(starts[axis] / size);
      const length = Math.ceil((starts[axis] + lengths[axis]) / size) - first;
      return places.flatMap((place) => Array.from({ length }, (_, i) => [...place, first + i]));
    },
    [[]],
  );
}

export function arrayNode(
  path: string,
  layout: Layout,
  chunkAt: (place: number[]) => Chunk | undefined,
): H5Array | H5Table {
  const { shape, chunk, element } = layout;
  const size = element.bytes;
  const chunkStrides = stridesOf(chunk, layout.order, size);
  const fill = once((): View => ({ items: fillOf(path, element, layout.fill), at: 0, strides: shape.map(() => 0) }));

  function allocate(length: number): Chunk {
    if (length <= (element === TEXT ? MOST_TEXTS : MOST_BYTES)) {
      return element === TEXT ? new Array<string>(length) : Buffer.allocUnsafeSlow(length);
    }
    const problem = `${path} needs over ${formatBytes(length)} of memory to be read at once`;
    throw new Unreadable(problem, 'Write a smaller part of it to a file of its own.');
  }

  function gather(starts: number[], lengths: number[]): Chunk {
    if (shape.some((length, axis) => !(lengths[axis] >= 0 && starts[axis] + lengths[axis] <= length))) {
      throw new Malformed(`${path} is shorter than the rest of the file needs`);
    }
    const items = allocate(product(lengths) * size);
    const strides = stridesOf(lengths, [...shape.keys()], size);
    for (const place of items.length > 0 ? placesIn(starts, lengths, chunk) : []) {
      const origin = place.map((at, axis) => at * chunk[axis]);
      const first = origin.map((at, axis) => Math.max(at, starts[axis]));
      const part = first.map((at, axis) => Math.min(origin[axis] + chunk[axis], starts[axis] + lengths[axis]) - at);
      const view = (items: Chunk, corner: number[], strides: number[]): View => {
        return { items, strides, at: first.reduce((sum, at, axis) => sum + (at - corner[axis]) * strides[axis], 0) };
      };
      const stored = chunkAt(place);
      copy(stored ? view(stored, origin, chunkStrides) : fill(), view(items, starts, strides), part, size);
    }
    return items;
  }

  function fieldNode(field?: Field): H5Array {
    const read = (starts: number[], lengths: number[]): Values => {
      const items = gather(starts, lengths);
      return Array.isArray(items) ? items : valuesOf(items, element, field as Field);
    };
    const lend: H5Array['lend'] = (start, end, use) =>
      use(
        read(
          shape.map((_, axis) => (axis === 0 ? start : 0)),
          shape.map((length, axis) => (axis === 0 ? end - start : length)),
        ),
      );
    const type = !field || field.type === 'utf8' || field.type === 'utf32' ? 'string' : field.type;
    const whole = [...shape, ...(field?.shape ?? [])];
    const array: H5Array = { node: 'array', path, attributes: {}, type, shape: whole, lend };
    if (shape.length !== 2 || whole.length !== 2) return array;
    return { ...array, column: (start, end, index) => read([start, index], [end - start, 1]) };
  }

  const named = element.fields.flatMap((field) => (field.name === undefined ? [] : [[field.name, field] as const]));
  if (named.length === 0) return fieldNode(element.fields.at(0));
  const fields = new Map(named.map(([name, field]) => [name, fieldNode(field)]));
  return { node: 'table', path, attributes: {}, shape, fields };
}
