import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { rowRange } from '../../../dataset/column.ts';
import type { Context } from '../../../dataset/kind.ts';
import { runOnce } from '../../../document/document.ts';
import { END_OF_FILE } from '../../../formats/bgzf/block.ts';
import { deflateBlocks } from '../../../formats/bgzf/deflate.ts';
import { recipeSchema } from '../../../recipe/schema.ts';
import { InputError } from '../../../runtime/errors.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { readQueries } from '../queries.ts';

const folder = mkdtempSync(join(tmpdir(), 'reads-'));
afterAll(() => rmSync(folder, { recursive: true }));

const SAM = `@SQ	SN:1	LN:90
@RG	ID:a	SM:x
r	99	1	3	60	2S3M1I2M	=	20	30	ACGTNACG	IIIIIIII	RG:Z:a	MD:Z:2A2	XB:B:s,-1,2
r	147	1	20	60	2M5N1D2M	=	3	-30	ACGT	*	RG:Z:a	XF:f:0.5	SA:Z:1,40,+,4M,9,0;
u	4	*	0	0	*	*	0	0	ACG	III
`;

function open<T>(bytes: Uint8Array | string, work: (context: Context) => Promise<T>, options = {}): Promise<T> {
  const path = join(folder, 'reads');
  writeFileSync(path, bytes);
  return runOnce(recipeSchema.parse({ source: { path, kind: 'reads', includeUnmapped: true, ...options } }), work);
}

const packed = (content: Uint8Array) => Buffer.concat([...deflateBlocks(content), END_OF_FILE]);

async function unpackedBam(): Promise<Buffer> {
  await open(SAM, (context) => context.kind.writeNative(context, { names: ['all'], split: new Uint8Array(3) }, folder));
  return gunzipSync(readFileSync(join(folder, 'all.bam')));
}

async function useEverything(context: Context): Promise<number> {
  const { kind, dataset, job } = context;
  const rows = rowRange(0, dataset.length);
  await dataset.records(rows, job);
  for (const { name } of dataset.columns) await dataset.column(name, job);
  await kind.kinship?.(context);
  await job.run((await kind.encoder(context, { train: rows, kept: rows })).encode([rows]));
  await readQueries['reads.pileup'].answer(context, { contig: 0, start: 0, end: 90 });
  return dataset.length;
}

async function streamEverything(context: Context): Promise<number> {
  const { kind, dataset, job } = context;
  const assignment = { names: ['a', 'b'], split: new Uint8Array(dataset.length).map((_, record) => record % 2) };
  const encoder = await kind.encoder(context, { assignment });
  await job.run(encoder.encodeMembers(0, dataset.members!.length));
  return dataset.length;
}

test.each([
  ['SAM', 'read'],
  ['BAM', 'read'],
  ['BAM', 'streamed'],
])('a mutated %s file is %s or refused', async (format, how) => {
  const [use, options] =
    how === 'read' ? [useEverything, {}] : [streamEverything, { stream: 'block', blockSize: 10, sample: 0.99 }];
  const original = format === 'SAM' ? Buffer.from(SAM) : await unpackedBam();
  const random = seededRandom(4);
  const outcomes = new Set();
  for (let round = 0; round < 300; round++) {
    const at = Math.floor(random() * original.length);
    const mutant = Buffer.from(round % 5 === 0 ? original.subarray(0, at) : original);
    mutant[at] = [0, 9, 0x39, 0x7f, 0xff, random() * 256][round % 6];
    const outcome = await open(format === 'SAM' ? mutant : packed(mutant), use, options).catch((error) => error);
    if (!(outcome instanceof InputError)) expect(outcome, `round ${round}`).toBeTypeOf('number');
    outcomes.add(typeof outcome);
  }
  expect(outcomes.size).toBe(2);
});

test('absurd sizes are refused before memory is spent on them', async () => {
  const bam = await unpackedBam();
  const firstRecord = bam.indexOf('r\0') - 36;
  for (const [at, cause] of [
    [4, 'larger than 128 MB'],
    [firstRecord, 'larger than 512 MB'],
    [firstRecord + 20, 'do not fit'],
  ] as const) {
    const mutant = Buffer.from(bam);
    mutant.writeUInt32LE(2 ** 31 - 100, at);
    await expect(open(packed(mutant), useEverything)).rejects.toThrow(cause);
  }
});

test('only a last line that is short and has no end suggests a truncated file', async () => {
  await expect(open(SAM.slice(0, -2), useEverything)).rejects.toThrow('3 bases but 2 qualities. The file ends there');
  await expect(open(`${SAM.slice(0, -2)}\n`, useEverything)).rejects.toThrow('2 qualities. Mend or remove the line');
  await expect(open(SAM.replace('u\t4', 'u\tx').trim(), useEverything)).rejects.toThrow('Mend or remove the line');
});

test('a bad line of SAM is named, whatever its line ends', async () => {
  for (const end of ['\n', '\r\n', '\r']) {
    const text = SAM.replace('\t147\t', '\tx\t').replaceAll('\n', end);
    await expect(open(text, useEverything)).rejects.toThrow('Line 4 of reads has "x" as its FLAG');
  }
  await expect(open(SAM.slice(SAM.indexOf('r\t99')), useEverything)).rejects.toThrow('samtools view -h');
});
