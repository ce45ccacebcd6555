import type * as z from 'zod';
import { DROPPED } from '../../dataset/assignment.ts';
import type { Column } from '../../dataset/column.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Context, Kind } from '../../dataset/kind.ts';
import type { Groups, Kinship, Pairs, PairSimilarity, Similarity, Spans } from '../../dataset/similarity.ts';
import { recipeSchema } from '../../recipe/schema.ts';
import { Job } from '../../runtime/job.ts';
import { Stages } from '../../runtime/stages.ts';

/** A kind of data that exists only in a test. */
export interface MadeUp {
  length: number;
  /** The number of records in each file, by its path. */
  files?: Record<string, number>;
  ids?: string[];
  columns?: Record<string, (number | null)[] | string[]>;
  labels?: string[];
  unreadable?: number[];
  kinship?: Kinship;
  scaffolds?: Groups;
  similarity?: Similarity;
}

export type Settings = NonNullable<z.input<typeof recipeSchema>['split']>;

function columnFrom(values: (number | null)[] | string[]): Column {
  if (values.every((value) => typeof value === 'string')) return { type: 'text', values };
  return { type: 'number', values: Float64Array.from(values, (value) => value ?? NaN) };
}

export function contextOf(data: MadeUp, split: Settings = {}, filters: unknown[] = [], job = new Job()): Context {
  const { columns = {}, scaffolds, similarity } = data;
  const unused = (): never => {
    throw new Error('Splitting does not need this.');
  };
  const dataset: Dataset = {
    ...{
      kind: 'molecules',
      name: 'made-up.csv',
      noun: 'record',
      length: data.length,
      facts: {},
      warnings: [],
      files: [],
    },
    sources: Object.entries(data.files ?? { 'made-up.csv': data.length }).map(([path, length]) => ({
      path,
      name: path,
      length,
    })),
    columns: Object.entries(columns).map(([name, values]) => ({ name, type: columnFrom(values).type })),
    labels: data.labels ?? [],
    column: async (name) => columnFrom(columns[name]),
    ids: async (rows) => Array.from(rows, (row) => data.ids?.[row] ?? `r${row}`),
    unreadable: async () => new Map(data.unreadable?.map((record) => [record, `line ${record + 2} is garbled`])),
    records: unused,
    close: unused,
  };
  const kind: Kind = {
    ...{ name: 'molecules', detect: unused, open: unused, encoder: unused, writeNative: unused },
    kinship: async () => data.kinship ?? {},
    scaffolds: scaffolds && (async () => scaffolds),
    similarity: async () => similarity ?? unused(),
  };
  const recipe = recipeSchema.parse({ source: { path: dataset.name }, filters, split });
  const stages = new Stages();
  const within = (own: Job): Context => ({
    ...{ recipe, kind, dataset, job: own },
    stage: (name, key, compute) => stages.get(name, key, own, (inner) => compute(within(inner))),
  });
  return within(job);
}

/** Points on a line: two are as similar as they are close. */
export function closeness(a: number, b: number): number {
  return Math.fround(Math.max(0, 1 - Math.abs(a - b)));
}

/** The blocks come in an order that depends on the threads, which nothing that uses them may. */
export function pointSimilarity(points: number[]): PairSimilarity {
  return {
    ...{ type: 'pairs', measure: 'closeness', search: 'Every pair was compared.', exhaustive: true },
    defaultThreshold: 0.5,
    floor: (threshold) => Math.min(threshold, 0.3),
    key: points,
    async *pairs(floor, job): AsyncGenerator<Pairs> {
      for (let i = 0; i < points.length; i++) {
        const record = job.threads > 1 ? points.length - 1 - i : i;
        const near = (other: number): number => closeness(points[record], points[other]);
        const first = Uint32Array.from({ length: record }, (_, other) => other).filter(
          (other) => near(other) >= Math.fround(floor),
        );
        yield { first, second: first.map(() => record), similarity: Float32Array.from(first, near) };
      }
    },
    async nearest(queries, targets) {
      const near = (query: number, target: number): number => closeness(points[query], points[target]);
      const target = Int32Array.from(queries, (query) =>
        targets.reduce((best, its) => (near(query, its) > near(query, best) ? its : best)),
      );
      return { target, similarity: Float32Array.from(queries, (query, i) => near(query, target[i])) };
    },
    towards: async (record) => Float32Array.from(points, (point) => closeness(points[record], point)),
    duplicates: async () => Int32Array.from(points, (point) => points.indexOf(point)),
  };
}

export function spansFrom(places: (readonly [reference: number, start: number, end: number])[]): Spans {
  const count = 1 + places.reduce((highest, [reference]) => Math.max(highest, reference), 0);
  return {
    references: Array.from({ length: count }, (_, i) => ({ name: `chr${i}`, length: 1e9 })),
    reference: Int32Array.from(places, ([reference]) => reference),
    start: Uint32Array.from(places, ([, start]) => start),
    end: Uint32Array.from(places, ([, , end]) => end),
  };
}

export function overlap({ reference, start, end }: Spans, a: number, b: number): boolean {
  return reference[a] >= 0 && reference[a] === reference[b] && start[a] < end[b] && start[b] < end[a];
}

export function times<T>(length: number, make: (index: number) => T): T[] {
  return Array.from({ length }, (_, index) => make(index));
}

/** Every pair of kept records that `related` joins and `split` parts, the slow way. */
export function partedPairs(split: Uint8Array, related: (a: number, b: number) => boolean): [number, number][] {
  const pairs: [number, number][] = [];
  for (let b = 0; b < split.length; b++) {
    for (let a = 0; a < b; a++) {
      if (split[a] !== split[b] && split[a] !== DROPPED && split[b] !== DROPPED && related(a, b)) pairs.push([a, b]);
    }
  }
  return pairs;
}
