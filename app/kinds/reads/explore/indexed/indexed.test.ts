import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, linkSync, mkdtempSync, readFileSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runOnce } from '../../../../document/document.ts';
import { deflateBlocks } from '../../../../formats/bgzf/deflate.ts';
import type { Region } from '../../../../formats/sam/region.ts';
import { recipeSchema } from '../../../../recipe/schema.ts';
import { InputError } from '../../../../runtime/errors.ts';
import { Job } from '../../../../runtime/job.ts';
import { seededRandom } from '../../../../runtime/random.ts';
import { packagePath } from '../../../../runtime/resources.ts';
import { readActions, readQueries } from '../../queries.ts';
import type { Browsed } from './files.ts';

const python = packagePath('.venv', process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
const sample = packagePath('resources/samples/synthetic-reads.bam');
const reference = packagePath('resources/samples/synthetic-reference.fasta');
const corpus = process.env.ALIQUOT_CORPUS;
const folder = mkdtempSync(join(tmpdir(), 'indexed-'));
afterAll(() => rmSync(folder, { recursive: true }));
const at = (name: string) => join(folder, name);

const run = (script: string, ...args: string[]) =>
  execFileSync(python, ['-c', `import pysam, sys\n${script}`, ...args], {
    cwd: folder,
    encoding: 'utf8',
    stdio: 'pipe',
  });
const samtools = (...args: string[]) =>
  run('print(getattr(pysam, sys.argv[1])(*sys.argv[2:]), end="")', ...args)
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));

const FILES = `
import random
sample, reference = sys.argv[1:]
def write(name, *flags, index=()):
    pysam.view(*flags, "-o", name, sample, catch_stdout=False)
    pysam.index(*index, name)
write("bai.bam", "-b")
write("csi.bam", "-b", index=["-c", "-m", "10"])
write("reverse.bam", "-b", "-f", "16")
write("slices.cram", "-T", reference, "-O", "cram,seqs_per_slice=200,slices_per_container=2")
write("mixed.cram", "-T", reference, "-O", "cram,seqs_per_slice=700,multi_seq_per_slice=1")

# The second contig has 2.5x over its first half, nothing over the next quarter and 5x over the last.
with pysam.AlignmentFile("steps.bam", "wb", reference_names=["a", "b"], reference_lengths=[2**20] * 2) as bam:
    for contig, starts in [(0, range(0, 2**19, 80)), (1, [*range(40, 2**19, 40), *range(3 * 2**18, 2**20 - 100, 20)])]:
        for start in starts:
            line = f"r{start}\\t0\\t{'ab'[contig]}\\t{start + 1}\\t60\\t100M\\t*\\t0\\t0\\t*\\t*\\tXR:Z:{random.Random(start).randbytes(150).hex()}"
            bam.write(pysam.AlignedSegment.fromstring(line, bam.header))
pysam.index("steps.bam")
`;

const indexed = (source: Browsed) => readActions['reads.indexed'].perform({ source }, new Job());
const tile = (source: Browsed, region: Region) => readActions['reads.tile'].perform({ source, region }, new Job());

// It has splices, insertions, deletions and clips.
const region = { contig: 1, start: 2500, end: 6500 };

const hasPysam = spawnSync(python, ['-c', 'import pysam']).status === 0;

describe.skipIf(!hasPysam)('beside samtools, which needs pysam in the Python environment', () => {
  let mapped: number[];
  let depths: number[];
  let lines: string[][];
  beforeAll(() => {
    run(FILES, sample, reference);
    mapped = samtools('idxstats', 'bai.bam')
      .map(([, , count]) => Number(count))
      .filter(Boolean);
    depths = samtools('depth', '-a', '-g', 'DUP', '-r', 'chr2:2501-6500', 'bai.bam').map(([, , n]) => Number(n));
    lines = samtools('view', '-F4', 'bai.bam', 'chr2:2501-6500');
  }, 60_000);

  test.each(['bai.bam', 'csi.bam', 'slices.cram', 'mixed.cram'])('the counts, depth and reads of %s', async (name) => {
    const source = { path: at(name), reference };
    const { genome, exact } = await indexed(source);
    const counts = genome.extents.map(({ records }) => records);
    expect(exact).toBe(name.endsWith('.bam'));
    if (exact) expect(counts).toEqual(mapped);
    else counts.forEach((count, i) => expect(Math.abs(count / mapped[i] - 1)).toBeLessThan(0.35));

    const { pileup, depth } = await tile(source, region);
    expect([...depth.layers[0]]).toEqual(depths);
    expect([...pileup.reads.start]).toEqual(lines.map((fields) => Number(fields[3]) - 1));
    expect(pileup.fromReference).toBe(true);
    const record = pileup.reads.record[7];
    const read = await readActions['reads.tileDetails'].perform({ source, region, record }, new Job());
    expect([read.name, read.cigar, read.bases]).toEqual([0, 5, 9].map((field) => lines[7][field]));
  });

  test('the estimate follows the depth, past the first contig too', async () => {
    const source = { path: at('steps.bam') };
    const regions = [0, 1, 2, 3].map((quarter) => ({
      contig: 1,
      start: quarter * 2 ** 18,
      end: (quarter + 1) * 2 ** 18,
    }));
    const found = await readActions['reads.estimatedDepths'].perform({ source, regions }, new Job());
    const means = found.map(({ layers: [bins] }) => bins.reduce((sum, depth) => sum + depth) / bins.length);
    [2.5, 2.5, 0, 5].forEach((depth, quarter) => expect(Math.abs(means[quarter] - depth)).toBeLessThan(0.3));
    expect((await indexed(source)).genome.extents.map(({ first }) => first)).toEqual([0, 40]);
  });

  test('several files are stacked alike, whether browsed or open', async () => {
    const source = { path: at('reverse.bam'), morePaths: [at('slices.cram')], reference };
    const reverse = lines.filter(([, flag]) => Number(flag) & 16);
    const open = await runOnce(recipeSchema.parse({ source }), (context) =>
      readQueries['reads.pileup'].answer(context, region),
    );
    for (const { files, reads } of [open, (await tile(source, region)).pileup]) {
      expect(files).toEqual(['reverse.bam', 'slices.cram']);
      expect([...reads.file]).toEqual([...reverse.map(() => 0), ...lines.map(() => 1)]);
      expect(reads.mate.every((mate, read) => mate < 0 || reads.file[mate] === reads.file[read])).toBe(true);
    }
  });

  test("another file's index is refused, and an older one that matches is used with a warning", async () => {
    for (const [name, other, ending] of [
      ['bai.bam', 'reverse.bam', '.bai'],
      ['slices.cram', 'mixed.cram', '.crai'],
    ]) {
      const path = at(`copy-${name}`);
      copyFileSync(at(name), path);
      copyFileSync(at(other + ending), path + ending);
      await expect(indexed({ path })).rejects.toThrow('does not match it');
      copyFileSync(at(name + ending), path + ending);
      utimesSync(path + ending, 1, 1);
      expect((await indexed({ path })).warnings).toEqual([expect.stringContaining('is older than the file')]);
    }
  });

  test('only a large source with every index is browsed', async () => {
    const suits = (source: Browsed) => readActions['reads.isLargeAndIndexed'].perform({ source }, new Job());
    const copies = Array.from({ length: Math.ceil(2 ** 26 / readFileSync(at('steps.bam')).length) }, (_, i) =>
      at(`${i}.bam`),
    );
    for (const copy of copies) for (const ending of ['', '.bai']) linkSync(at(`steps.bam${ending}`), copy + ending);
    const [path, ...morePaths] = copies;
    expect([await suits({ path, morePaths }), await suits({ path, morePaths: morePaths.slice(1) })]).toEqual([
      true,
      false,
    ]);
    rmSync(`${path}.bai`);
    expect(await suits({ path, morePaths: morePaths.reverse() })).toBe(false);
  });

  test.each([
    ['bai.bam', '.bai', (bytes: Buffer) => bytes],
    ['csi.bam', '.csi', (bytes: Buffer) => Buffer.concat(deflateBlocks(bytes))],
    ['slices.cram', '.crai', gzipSync],
  ])('with a mutated index, %s is read or refused', async (name, ending, pack) => {
    const stored = readFileSync(at(name + ending));
    const original = ending === '.bai' ? stored : gunzipSync(stored);
    const random = seededRandom(2);
    const outcomes = new Set();
    for (let round = 0; round < 40; round++) {
      const path = at(`mutant${round}-${name}`);
      const place = Math.floor(random() * original.length);
      const mutant = Buffer.from(round % 8 === 0 ? original.subarray(0, place) : original);
      mutant[place] = [0, 0x39, 0x7f, 0xff, random() * 256][round % 5];
      linkSync(at(name), path);
      writeFileSync(path + ending, pack(mutant));
      const view = indexed({ path, reference }).then(() => tile({ path, reference }, { ...region, end: 2600 }));
      const outcome = await view.then(({ pileup }) => pileup.total).catch((error: unknown) => error);
      if (!(outcome instanceof InputError)) expect(outcome, `round ${round}`).toBeTypeOf('number');
      outcomes.add(typeof outcome);
    }
    expect(outcomes.size).toBe(2);
  });

  test.skipIf(!corpus).each(['volvox.bam', 'HG002_chr11.bam', 'ecoli_nanopore.bam', 'large_coords.bam'])(
    'the first reads of %s, if ALIQUOT_CORPUS is set',
    async (name) => {
      const path = join(corpus!, 'reads', name);
      const { contigs, extents } = (await indexed({ path })).genome;
      const [{ contig, first: start, records }] = extents as Required<(typeof extents)[number]>[];
      // Without the index, since samtools does not search past a contig's stated length.
      const script = `reads = [read for read in pysam.AlignmentFile(sys.argv[1]) if read.reference_id == ${contig} and read.is_mapped]
print(sum(read.reference_start < ${start + 5000} for read in reads), len(reads))`;
      const expected = run(script, path).split(' ').map(Number);
      expect([(await tile({ path }, { contig, start, end: start + 5000 })).pileup.total, records]).toEqual(expected);
      expect(contigs[contig].length).toBeGreaterThan(start);
    },
  );
});
