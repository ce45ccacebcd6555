import { type Assignment, DROPPED, recordsOf } from '../../../dataset/assignment.ts';
import { rowRange } from '../../../dataset/column.ts';
import type { GroupSimilarity, Nearest, PairSimilarity } from '../../../dataset/similarity.ts';
import type { Job } from '../../../runtime/job.ts';
import { seededRandom, shuffle } from '../../../runtime/random.ts';
import type { Graph } from '../../neighbours/graph.ts';
import { hasFolds, TEST, TRAIN, VALID } from '../../split/problem/targets.ts';
import type { NearestHistogram } from '../findings.ts';

const BINS = 20;
/** Distances in an embedding have no sparse graph to lean on, so this many held-out records stand for all. */
const MOST_EMBEDDED = 1000;

/** Held-out records, each with its nearest train record (-1 if none was found) and how near that is. */
export interface Matches {
  record: Uint32Array;
  target: Int32Array;
  value: Float32Array;
}

export interface Matcher {
  /** The most queries that it should be given. */
  most: number;
  match(queries: Uint32Array, targets: Uint32Array): Promise<Omit<Matches, 'record'>>;
}

/** The graph answers for most records at no cost. Only the rest are searched for, if the kind can. */
export function similarityMatcher(graph: Graph, search: PairSimilarity, job: Job): Matcher {
  return {
    most: Infinity,
    async match(queries, targets) {
      const listed = nearestListed(graph, queries, targets);
      if (search.nearest) {
        const open = rowRange(0, queries.length).filter((i) => graph.crowds !== undefined || listed.target[i] < 0);
        const found = await search.nearest(
          open.map((i) => queries[i]),
          targets,
          job,
        );
        open.forEach((query, i) => {
          listed.target[query] = found.target[i];
          listed.similarity[query] = found.similarity[i];
        });
      }
      return { target: listed.target, value: listed.similarity };
    },
  };
}

function nearestListed(graph: Graph, queries: Uint32Array, targets: Uint32Array): Nearest {
  const isTarget = new Uint8Array(graph.start.length);
  for (const record of targets) isTarget[record] = 1;
  const floor = Math.fround(graph.floor);
  const target = new Int32Array(queries.length).fill(-1);
  const similarity = new Float32Array(queries.length);
  queries.forEach((record, i) => {
    for (let edge = graph.start[record]; edge < graph.start[record + 1]; edge++) {
      const value = graph.similarity[edge];
      if (value < floor || value <= similarity[i] || !isTarget[graph.neighbour[edge]]) continue;
      target[i] = graph.neighbour[edge];
      similarity[i] = value;
    }
  });
  return { target, similarity };
}

export function embeddingMatcher(embedding: NonNullable<GroupSimilarity['embedding']>, job: Job): Matcher {
  return {
    most: MOST_EMBEDDED,
    async match(queries, targets) {
      const { target, distance } = await embedding.nearest(queries, targets, job);
      return { target, value: distance };
    },
  };
}

/** The splits that are held out in turn: every fold, or test, or valid if there is no test. */
export function heldOut({ names, split }: Assignment): number[] {
  if (hasFolds(names)) return [...names.keys()];
  return [split.includes(TEST) ? TEST : VALID];
}

export function trainingRecords(assignment: Assignment, held: number): Uint32Array {
  const { names, split } = assignment;
  if (!hasFolds(names)) return recordsOf(assignment, TRAIN);
  return rowRange(0, split.length).filter((record) => split[record] !== held && split[record] !== DROPPED);
}

/** At most `most` of the records, ascending. It shuffles them in place. */
export function sampleOf(records: Uint32Array, most: number, seed: number): Uint32Array {
  return records.length > most ? shuffle(records, seededRandom(seed)).slice(0, most).sort() : records;
}

export async function matchHeldOut(assignment: Assignment, matcher: Matcher): Promise<Matches> {
  const parts = heldOut(assignment);
  const most = Math.ceil(matcher.most / parts.length);
  const found = [];
  for (const part of parts) {
    const all = recordsOf(assignment, part);
    const record = sampleOf(all, most, part);
    const targets = trainingRecords(assignment, part);
    if (record.length > 0 && targets.length > 0) found.push({ record, ...(await matcher.match(record, targets)) });
  }
  return {
    record: Uint32Array.from(found.flatMap(({ record }) => Array.from(record))),
    target: Int32Array.from(found.flatMap(({ target }) => Array.from(target))),
    value: Float32Array.from(found.flatMap(({ value }) => Array.from(value))),
  };
}

/** `floor` is where the search for similar records stopped. */
export function histogramOf(
  matches: Matches,
  measure: NearestHistogram['measure'],
  of: string,
  floor = 0,
): NearestHistogram {
  const values = matches.value.filter((_, i) => matches.target[i] >= 0).sort();
  const edges = measure === 'similarity' ? similarityEdges(floor) : distanceEdges(values.at(-1) ?? 0);
  const counts = edges.slice(1).map(() => 0);
  let bin = 0;
  for (const value of values) {
    while (bin + 1 < counts.length && value >= Math.fround(edges[bin + 1])) bin++;
    counts[bin]++;
  }
  const below = measure === 'similarity' ? matches.record.length - values.length : 0;
  const middle = (values.length + below - 1) / 2 - below;
  const median = middle < 0 ? null : rounded((values[Math.floor(middle)] + values[Math.ceil(middle)]) / 2);
  return { measure, of, edges, counts, below, median };
}

function similarityEdges(floor: number): number[] {
  const steps = Array.from({ length: BINS }, (_, bin) => bin / BINS);
  return [floor, ...steps.filter((edge) => edge > floor), 1];
}

function distanceEdges(furthest: number): number[] {
  const step = Number(((1.05 * (furthest || 1)) / BINS).toPrecision(2));
  return Array.from({ length: BINS + 1 }, (_, bin) => rounded(bin * step));
}

/** Without the digits that a 32-bit float makes up. */
export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}
