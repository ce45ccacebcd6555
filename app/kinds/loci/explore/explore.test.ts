import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { runOnce } from '../../../document/document.ts';
import { identify, saveProject } from '../../../recipe/project/file.ts';
import { type RecipeContext, recipeSchema } from '../../../recipe/schema.ts';
import { packagePath } from '../../../runtime/resources.ts';
import { locusQueries as queries } from '../queries.ts';

const python = packagePath('.venv', process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
const hasPysam = spawnSync(python, ['-c', 'import pysam']).status === 0;
const [reference, bam, genes] = ['genome.fasta', 'binding.bam', 'genes.gff3'].map((name) =>
  packagePath(`resources/samples/synthetic-${name}`),
);
const folder = mkdtempSync(join(tmpdir(), 'explore-'));
afterAll(() => rmSync(folder, { recursive: true }));

function written(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const path = written('loci.bed', 'chr1\t3300\t3500\ta\t0\t+\nchr1\t3300\t3500\tb\t0\t-\nchr2\t0\t10\tc\t0\t+\n');

function open<T>(source: object, work: (context: RecipeContext) => Promise<T>): Promise<T> {
  return runOnce(recipeSchema.parse({ source: { path, reference, fai: false, length: 101, ...source } }), work);
}

test.skipIf(!hasPysam)(
  'the reads, the coverage and the tensors lie where samtools, which needs pysam, puts them',
  async () => {
    const region = { contig: 0, start: 3340, end: 3461 };
    const script = `import json, pysam, sys
depths = [int(line.split()[2]) for line in pysam.depth("-a", "-r", "chr1:3341-3461", sys.argv[1]).splitlines()]
print(json.dumps([depths, [int(line.split()[3]) - 1 for line in pysam.view("-F1796", sys.argv[1], "chr1:3341-3461").splitlines()]]))`;
    const [depths, starts]: number[][] = JSON.parse(execFileSync(python, ['-c', script, bam], { encoding: 'utf8' }));
    expect(starts.length).toBeGreaterThan(20);
    await open({ tracks: [bam], jitter: 10 }, async (context) => {
      expect([...(await queries['loci.pileup'].answer(context, region)).reads.start]).toEqual(starts);
      expect([...(await queries['loci.coverage'].answer(context, region))[0]!.layers[0]]).toEqual(depths);
      for (const record of [0, 1]) {
        const { minus, tensors } = await queries['loci.tensors'].answer(context, { record });
        const { start, end, data } = tensors[1];
        expect([start, end, minus]).toEqual([region.start, region.end, record === 1]);
        expect([...(minus ? data.reverse() : data)]).toEqual(depths);
      }
    });
  },
);

test('a locus is found by its window or by its own ends, and a dropped one has no tensor', () =>
  open({ length: 301 }, async (context) => {
    const within = async (start: number, end: number) => [
      ...(await queries['loci.within'].answer(context, { contig: 0, start, end })),
    ];
    expect([await within(0, 3250), await within(0, 3251), await within(3550, 4000), await within(3551, 4000)]).toEqual([
      [0, 0, 0],
      [1, 1, 0],
      [1, 1, 0],
      [0, 0, 0],
    ]);
    expect(await queries['loci.tensors'].answer(context, { record: 2 })).toMatchObject({
      tensors: [],
      dropped: 'has a window that leaves its contig',
    });
  }));

test('of a very large tensor there is the middle', async () => {
  const bases = 'ACGTTGCAAG'.repeat(60_001);
  const fasta = written('long.fa', `>a\n${bases}\n`);
  const { tensors } = await open({ path: fasta, reference: undefined, tile: 600_000, length: undefined }, (context) =>
    queries['loci.tensors'].answer(context, { record: 0 }),
  );
  const [{ first, positions, data }] = tensors;
  expect([first, positions]).toEqual([(600_000 - 2 ** 19) / 2, 2 ** 19]);
  const letters = Array.from({ length: 10 }, (_, i) => 'ACGT'[data.subarray(4 * i, 4 * i + 4).indexOf(1)]);
  expect(letters.join('')).toBe(bases.slice(first, first + 10));
});

test('genes are found by name or id, whatever their contigs are called, unless they are of another genome', () =>
  open({}, async (context) => {
    const find = async (file: string, text: string) =>
      (await queries['loci.findGenes'].answer(context, { path: file, text })).map(({ name }) => name);
    const renamed = written('renamed.gff3', readFileSync(genes, 'utf8').replace(/^chr/gm, ''));
    expect((await find(renamed, 'syn1')).slice(0, 2)).toEqual(['SYN1', 'SYN10']);
    expect((await find(renamed, 'gene2'))[0]).toBe('SYN2');
    await expect(find(written('other.bed', 'scaffold9\t1\t9\tA\n'), '')).rejects.toThrow(
      'lie on scaffold9, and synthetic-genome.fasta has chr1',
    );
    await expect(find(written('far.bed', 'chr1\t900000\t900009\tA\n'), '')).rejects.toThrow('another assembly');
  }));

test('a project keeps its genes by a relative path', async () => {
  const [project, own] = [join(folder, 'work.aliquot'), written('own.bed', 'chr1\t1\t9\tA\n')];
  await open({}, (context) => saveProject(context, project, { candidates: [], genes: own }));
  expect(JSON.parse(readFileSync(project, 'utf8')).genes).toBe('own.bed');
  expect(await identify(project)).toMatchObject({ work: { genes: own } });
});
