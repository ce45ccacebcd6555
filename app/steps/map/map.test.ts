import * as tf from '@tensorflow/tfjs-core';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { seededRandom } from '../../runtime/random.ts';
import { packagePath } from '../../runtime/resources.ts';
import { embed } from './embed.ts';
import { nearestNeighbours } from './nearest.ts';
import { principalComponents } from './pca.ts';
import { sampleRows } from './sample.ts';
import type { Points } from './steps.ts';
import { startWasmBackend } from './wasm.ts';

const python = packagePath('.venv', process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
const quiet = (): void => undefined;
const GROUPS = 12;

/** Noisy points round centres far from the origin. Point `i` belongs to centre `i % GROUPS`. */
function blobs(count: number, dimensions: number): Points {
  const random = seededRandom(count);
  const centres = Array.from({ length: GROUPS * dimensions }, () => 50 + 3 * random());
  const values = Float32Array.from({ length: count * dimensions }, (_, i) => centres[i % centres.length] + random());
  return { values, dimensions };
}

function worstDifference(a: ArrayLike<number>, b: number[]): number {
  expect(a.length).toBe(b.length);
  return b.reduce((worst, value, i) => Math.max(worst, Math.abs(value - a[i])), 0);
}

beforeAll(startWasmBackend);

test.skipIf(!existsSync(python))('WebAssembly agrees with scikit-learn, if the Python tools are here', async () => {
  const points = blobs(700, 200);
  const script = [packagePath('conformance/map/scikit_learn.py'), '200', '10'];
  const input = new Uint8Array(points.values.buffer);
  const theirs = JSON.parse(execFileSync(python, script, { input, encoding: 'utf8' }));
  const components = await principalComponents(points, 10, quiet);
  expect(tf.getBackend()).toBe('wasm');
  expect(worstDifference(components.explained, theirs.explained)).toBeLessThan(1e-5);
  expect(worstDifference(components.values, theirs.scores)).toBeLessThan(5e-3);
  const { indices, distances } = await nearestNeighbours(components, 15, quiet);
  expect(indices.map(([first]) => first)).toEqual([...indices.keys()]);
  expect(worstDifference(distances.flat(), theirs.distances)).toBeLessThan(5e-3);
});

test('groups stay together in the layout, and no tensor is left behind', async () => {
  const stages = new Set<string>();
  const { umap } = await embed(blobs(360, 40), (stage) => stages.add(stage));
  const { indices } = await nearestNeighbours({ values: umap, dimensions: 2 }, 5, quiet);
  expect(indices.filter((others, i) => others.some((other) => other % GROUPS !== i % GROUPS))).toEqual([]);
  expect(stages.size).toBe(3);
  expect(tf.memory().numTensors).toBe(0);
});

test.each([
  ['three points', [0, 1, 5], 1, [1, 0]],
  ['points on a line', Array.from({ length: 120 }, (_, i) => Math.floor(i / 3)), 3, [1, 0]],
  ['copies of one point', Array.from({ length: 200 }, () => 7), 4, [0, 0]],
])('%s get finite positions', async (_, values, dimensions, explained) => {
  const map = await embed({ values: Float32Array.from(values), dimensions }, quiet);
  expect([...map.umap, ...map.pca].filter(Number.isFinite)).toHaveLength((4 * values.length) / dimensions);
  expect(worstDifference(map.explained, explained)).toBeLessThan(1e-5);
});

test('a cancelled map frees its tensors', async () => {
  const cancel = (stage: string): void => {
    if (stage === 'Finding nearest neighbours') throw new Error('Cancelled.');
  };
  await expect(embed(blobs(50, 5), cancel)).rejects.toThrow('Cancelled.');
  expect(tf.memory().numTensors).toBe(0);
});

test('a sample is even, ascends, and has no unreadable record', () => {
  const unreadable = new Map([0, 3].map((row) => [row, 'bad']));
  expect([...sampleRows(6, unreadable, 10)]).toEqual([1, 2, 4, 5]);
  const rows = sampleRows(100_000, unreadable, 1000);
  expect([...rows]).toEqual([...new Set(rows.slice().sort())]);
  expect(rows).toHaveLength(1000);
  expect(rows[500] / 100_000).toBeCloseTo(0.5, 1);
});
