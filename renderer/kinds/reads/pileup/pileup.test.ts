import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import type { Context } from '../../../../app/dataset/kind.ts';
import { runOnce } from '../../../../app/document/document.ts';
import { MARK } from '../../../../app/kinds/genomeView/pileup.ts';
import { readQueries } from '../../../../app/kinds/reads/queries.ts';
import type { StreamedDataset } from '../../../../app/kinds/reads/stream/dataset.ts';
import { recipeSchema } from '../../../../app/recipe/schema.ts';
import { packagePath } from '../../../../app/runtime/resources.ts';
import { splitOf } from '../../../../app/steps/split/split.ts';
import { genomeMapOf, parseLocus, positionOnMap } from '../../genomeView/locus.ts';
import { layOut } from '../../genomeView/reads/layout.ts';
import { columnsOf, dividedBy } from '../../genomeView/tracks/depth.ts';

const python = packagePath('.venv', process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
const bam = packagePath('resources/samples/synthetic-reads.bam');
const reference = packagePath('resources/samples/synthetic-reference.fasta');
const folder = mkdtempSync(join(tmpdir(), 'pileup-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The fields of each line that pysam's own samtools prints. */
function samtools(...args: string[]): string[][] {
  const script = 'import pysam, sys; print(getattr(pysam, sys.argv[1])(*sys.argv[2:]), end="")';
  const text = execFileSync(python, ['-c', script, ...args], { encoding: 'utf8', maxBuffer: 2 ** 26, stdio: 'pipe' });
  return text
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
}

const open = <T>(source: object, work: (context: Context) => Promise<T>) =>
  runOnce(recipeSchema.parse({ source: { path: bam, ...source } }), work);

// It has splices, insertions, deletions and clips.
const region = { contig: 1, start: 2500, end: 6500 };
const inRegion = ['-r', 'chr2:2501-6500'];

const hasPysam = spawnSync(python, ['-c', 'import pysam']).status === 0;

describe.skipIf(!hasPysam)('beside samtools, which needs pysam in the Python environment', () => {
  test('the coverage of each split is the depth of its BAM file', () =>
    open({}, async (context) => {
      await context.kind.writeNative(context, await splitOf(context), folder);
      const { names, layers } = await readQueries['reads.coverage'].answer(context, { region, bySplit: true });
      const files = names.slice(0, 3).map((name) => join(folder, `${name}.bam`));
      const lines = samtools('depth', '-a', '-g', 'DUP', ...inRegion, ...files);
      files.forEach((_, i) => expect([...layers[i]]).toEqual(lines.map((fields) => Number(fields[2 + i]))));
    }));

  test('rows, marks and the reference are those of mpileup, with or without a FASTA', async () => {
    const flags = [
      '-a',
      '-A',
      '-B',
      '-x',
      '-Q0',
      '--ff',
      'UNMAP',
      '--no-output-ends',
      '--no-output-ins',
      '--no-output-del',
    ];
    const lines = samtools('mpileup', ...flags, '-f', reference, ...inRegion, bam);
    for (const source of [{ reference }, {}]) {
      const { reads, bases } = await open(source, (context) => readQueries['reads.pileup'].answer(context, region));
      expect(Buffer.from(bases).toString()).toBe(lines.map(([, , base]) => base).join(''));

      const { type, position, value } = reads.marks;
      const drawn = lines.map((): string[] => []);
      type.forEach((mark, i) => {
        const put = (at: number, symbol: string) => drawn[at - region.start]?.push(symbol);
        if (mark === MARK.mismatch) put(position[i], String.fromCharCode(value[i] & 255));
        if (mark === MARK.insertion) put(position[i] - 1, `+${value[i]}`);
        const gap = { [MARK.deletion]: '*', [MARK.splice]: '>' }[mark];
        for (let at = 0; gap && at < value[i]; at++) put(position[i] + at, gap);
      });
      const expected = lines.map(
        (fields) =>
          fields[4]
            .toUpperCase()
            .replaceAll('<', '>')
            .match(/[ACGT*>]|\+\d+/g) ?? [],
      );
      expect(drawn.map((symbols) => symbols.sort())).toEqual(expected.map((symbols) => [...symbols].sort()));

      // No packing has fewer rows than the deepest position has reads.
      const { rows } = layOut(reads, { pairs: false, clips: false }, 0);
      expect(rows).toBe(Math.max(...lines.map((fields) => Number(fields[3]))));
    }
  });
});

test('mates share a row, and nothing in a row overlaps, clips included', async () => {
  const { reads } = await open({}, (context) => readQueries['reads.pileup'].answer(context, region));
  const { row, left, right } = layOut(reads, { pairs: true, clips: true }, 2);
  expect(reads.mate.filter((mate) => mate >= 0).length).toBeGreaterThan(0.8 * row.length);
  expect(left.some((at, read) => at < reads.start[read])).toBe(true);
  const clashes = [...row.keys()].filter((a) =>
    reads.mate[a] >= 0 && row[reads.mate[a]] !== row[a]
      ? true
      : row.some(
          (other, b) => other === row[a] && b !== a && b !== reads.mate[a] && left[a] < right[b] && left[b] < right[a],
        ),
  );
  expect(clashes).toEqual([]);
});

test('a column of pixels shows the mean depth under it', () => {
  const depth = { contig: 0, start: 10, binSize: 2, names: [], layers: [Float32Array.of(3, 6, 0, 9)] };
  expect([...columnsOf(depth, { start: 10, end: 22 }, 4)[0]]).toEqual([4, 2, 6, 0]);
  expect([...columnsOf(depth, { start: 9, end: 13 }, 4)[0]]).toEqual([0, 3, 3, 6]);
});

test('the locus box and the genome map', () => {
  const genome = {
    contigs: ['a', 'b', 'c'].map((name) => ({ name, length: 1000 })),
    extents: [0, 2].map((contig) => ({ contig, start: 100, end: 300, records: 1 })),
    meanLength: 100,
  };
  const parse = (text: string) => Object.values(parseLocus(text, { contig: 2, start: 0, end: 500 }, genome, 'x.bam'));
  expect(['b', 'a:101-2,000', '201-300', 'b:500'].map(parse)).toEqual([
    [1, 0, 1000],
    [0, 100, 1000],
    [2, 200, 300],
    [1, 469.5, 529.5],
  ]);
  expect(() => parse('a:5000')).toThrow('a ends at 1,000');
  expect(positionOnMap(genomeMapOf(genome), 0.75)).toEqual({ contig: 2, position: 200 });
});

test('an estimate is divided among the splits of the streamed blocks', () =>
  open({ stream: 'block', blockSize: 2000 }, async (context) => {
    const { names, split } = await splitOf(context);
    const { regions: blocks } = context.dataset as StreamedDataset;
    const [shares] = await readQueries['reads.shares'].answer(context, {
      regions: [{ contig: 0, start: 0, end: 10_240 }],
    });
    const { layers } = dividedBy({ ...shares, names: [], layers: [new Float32Array(1024).fill(7)] }, shares);
    const shown = blocks.filter(({ contig, start }) => contig === 0 && start < 10_000);
    expect(shown.length).toBeGreaterThan(2);
    shown.forEach(({ start }, block) =>
      expect(layers.map((bins) => bins[start / 10])).toEqual(
        [...names, 'dropped'].map((_, i) => (i === split[block] ? 7 : 0)),
      ),
    );
  }));
