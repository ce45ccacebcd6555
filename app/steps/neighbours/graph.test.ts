import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Cache } from '../../runtime/cache.ts';
import { inlineMachine, Job } from '../../runtime/job.ts';
import { seededRandom } from '../../runtime/random.ts';
import { auditOf } from '../audit/audit.ts';
import { closeness, contextOf, partedPairs, pointSimilarity, times } from '../split/madeUp.testing.ts';
import { clustersOf } from '../split/methods/butina.ts';
import { splitOf } from '../split/split.ts';
import { graphOf } from './search.ts';

const limits = vi.hoisted(() => ({ budget: Infinity }));
vi.mock('./collect.ts', async (original) => ({
  ...(await original<object>()),
  get PAIR_BUDGET() {
    return limits.budget;
  },
}));

const random = seededRandom(5);
// Two dense clumps in a thin chain.
const points = times(600, (i) => (i % 3 === 0 ? 60 * random() : 20 * (i % 3) + 1.2 * random()));
const data = { length: points.length, similarity: pointSimilarity(points) };
const near = (a: number, b: number): boolean => closeness(points[a], points[b]) >= 0.5;
const threaded = (): Job => new Job(inlineMachine(undefined, 4));

function limitPairs(budget: number): void {
  limits.budget = budget;
  onTestFinished(() => void (limits.budget = Infinity));
}

it('lists the neighbours of each record in order, whatever order they were found in', async () => {
  const graph = await graphOf(contextOf(data), data.similarity, 0.5);
  for (const record of [0, 1, 299, 599]) {
    const expected = [...points.keys()].filter(
      (other) => other !== record && closeness(points[record], points[other]) >= Math.fround(0.3),
    );
    expect([...graph.neighbour.subarray(graph.start[record], graph.start[record + 1])]).toEqual(expected);
  }
  expect(await graphOf(contextOf(data, {}, [], threaded()), data.similarity, 0.5)).toEqual(graph);
});

it('searches once for all thresholds above the floor, and not again after a restart', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'aliquot-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const similarity = pointSimilarity(points);
  const search = vi.spyOn(similarity, 'pairs');
  const graphs = [];
  for (const threshold of [0.5, 0.8]) {
    graphs.push(
      await graphOf(contextOf(data, {}, [], new Job(inlineMachine(new Cache(folder)))), similarity, threshold),
    );
  }
  expect(search).toHaveBeenCalledTimes(1);
  expect(graphs[1]).toEqual(graphs[0]);
});

it('keeps the guarantee, and exact counts, with more pairs than it may hold', async () => {
  const exact = { audit: await auditOf(contextOf(data)), clusters: await clustersOf(contextOf(data)) };
  limitPairs(5000);
  const graph = await graphOf(contextOf(data), data.similarity, 0.5);
  expect(graph.crowds).toBeDefined();
  expect(graph.neighbour.length / 2).toBeLessThan(5000);
  expect(await graphOf(contextOf(data, {}, [], threaded()), data.similarity, 0.5)).toEqual(graph);

  const { split, warnings } = await splitOf(contextOf(data, { method: 'similarity' }));
  expect(partedPairs(split, near)).toEqual([]);
  expect(warnings).toEqual([expect.stringContaining('densest clusters were kept whole')]);
  expect(await auditOf(contextOf(data))).toEqual(exact.audit);
  expect(await clustersOf(contextOf(data))).toEqual(exact.clusters);
});
