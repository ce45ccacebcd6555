import { readFileSync, writeFileSync } from 'node:fs';
import { BigWig } from '@gmod/bbi';
import { expect, test } from 'vitest';
import { probeFile } from '../../dataset/probe.ts';
import { InputError } from '../../runtime/errors.ts';
import { scratchFolder } from '../../runtime/files/scratch.testing.ts';
import { seededRandom } from '../../runtime/random.ts';
import { packagePath } from '../../runtime/resources.ts';
import { openBigWig } from './file.ts';
import { BigWigReader } from './reader.ts';

const SAMPLE = packagePath('resources/samples/synthetic-binding.bw');

/** The spans at both ends and in the middle of every contig. */
async function spansOf(path: string): Promise<{ name: string; start: number; spans: number[][] }[]> {
  const { file, contigs } = await openBigWig(await probeFile(path));
  const reader = new BigWigReader(file);
  try {
    return contigs.flatMap(({ name }, contig) =>
      [0, 27_001, 49_000].map((start) => {
        const spans: number[][] = [];
        reader.read({ contig, start, end: start + 3000 }, (...span) => spans.push(span));
        return { name, start, spans };
      }),
    );
  } finally {
    reader.close();
  }
}

test('gives the spans that @gmod/bbi does', async () => {
  const library = new BigWig({ path: SAMPLE });
  const found = await spansOf(SAMPLE);
  expect(found.flatMap(({ spans }) => spans).length).toBeGreaterThan(100);
  for (const { name, start, spans } of found) {
    const features = await library.getFeatures(name, start + 1, start + 3000);
    expect(spans).toEqual(features.map(({ start, end, score }) => [start, end, score]));
  }
});

test('a wrong byte in the header, the values or their index is refused or changes no value', async () => {
  const path = scratchFolder()('a.bw');
  const original = readFileSync(SAMPLE);
  const { dataAt, indexAt } = (await openBigWig(await probeFile(SAMPLE))).file.values;
  const valuesOf = async (file: string) => JSON.stringify((await spansOf(file)).map(({ spans }) => spans));
  const expected = await valuesOf(SAMPLE);
  const parts = [
    [4, dataAt],
    [dataAt, indexAt - dataAt],
    [indexAt, 500],
  ];
  const random = seededRandom(1);
  let refused = 0;
  for (let round = 0; round < 240; round++) {
    const [first, length] = parts[round % 3];
    const at = first + Math.floor(random() * length);
    const mutant = Buffer.from(round % 10 === 0 ? original.subarray(0, at) : original);
    mutant[at] = [0, 1, 0xff, mutant[at] ^ (1 << (random() * 8))][round % 4];
    writeFileSync(path, mutant);
    const outcome = await valuesOf(path).catch((error) => error);
    if (outcome instanceof InputError) refused++;
    else expect(outcome, `byte ${at}`).toBe(expected);
  }
  expect(refused).toBeGreaterThan(60);
});
