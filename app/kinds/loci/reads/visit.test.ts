import { readdirSync, writeFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { probeFile } from '../../../dataset/probe.ts';
import { BgzfFile } from '../../../formats/bgzf/file.ts';
import { referenceLength } from '../../../formats/sam/cigar.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { InputError } from '../../../runtime/errors.ts';
import { scratchFolder } from '../../../runtime/files/scratch.testing.ts';
import { Job } from '../../../runtime/job.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { alignment, writeBam } from './bam.testing.ts';
import { openReads, readTrack, type ReadTrack } from './track.ts';
import { visitReads } from './visit.ts';

const LENGTH = 200_000;
const named = (...names: string[]) => names.map((name) => ({ name, length: LENGTH }));
const contigs = named('1', 'empty', '2');
const genome = { name: 'genome.fa', contigs: named('chr2', 'absent', 'chr1', 'empty') };
const THEIRS = [2, -1, 0, 1];

const random = seededRandom(1);
const below = (limit: number): number => Math.floor(random() * limit);
const reads = Array.from({ length: 4000 }, (_, i) => {
  const cigar = i % 500 === 0 ? `5M${below(20_000)}N5M` : i % 999 === 0 ? '9000M' : '100M';
  const bases = i % 500 === 0 ? '' : 'A'.repeat(parseInt(cigar));
  return alignment(below(LENGTH - 20_000), cigar, bases, { name: `r${i}`, contig: 2 * below(2) });
}).sort((a, b) => a.contig - b.contig || a.start - b.start);
const unplaced = alignment(-1, '*', 'ACGT', { contig: -1, flag: FLAG.unmapped });

async function open(path: string, filters = {}): Promise<ReadTrack> {
  return readTrack(await openReads(await probeFile(path), new Job()), genome, filters, new Job());
}

/** The names that each region had been given when it was finished. */
async function namesIn(track: ReadTrack, regions: Region[]): Promise<string[][]> {
  const [names, finished]: string[][][] = [regions.map(() => []), []];
  await visitReads(
    track,
    regions,
    new Job(),
    (read, region) => names[region].push(read.name),
    (region) => (finished[region] = names[region].splice(0)),
  );
  return finished;
}

afterEach(() => vi.restoreAllMocks());

test.each(['bai', 'csi', undefined] as const)(
  'regions in any order get their reads, with the index %s',
  async (index) => {
    const folder = scratchFolder();
    const track = await open(writeBam(folder('a.bam'), contigs, [...reads, unplaced], { index }));
    expect(track.warnings.some((warning) => warning.includes('a.bam has no index'))).toBe(!index);
    expect(readdirSync(folder())).toHaveLength(index ? 2 : 1);
    const inflate = vi.spyOn(BgzfFile.prototype, 'inflate');
    for (const count of [1, 3, 10, 100]) {
      const regions = Array.from({ length: count }, () => {
        const start = below(LENGTH);
        return { contig: below(4), start, end: start + 1 + below(2000) };
      });
      const expected = regions.map(({ contig, start, end }) =>
        reads
          .filter((read) => read.contig === THEIRS[contig] && read.start < end)
          .filter((read) => read.start + referenceLength(read.cigar) > start)
          .map(({ name }) => name),
      );
      inflate.mockClear();
      expect(await namesIn(track, regions)).toEqual(expected);
      const blocks = inflate.mock.calls.map(([{ start }]) => start);
      expect(new Set(blocks).size).toBe(blocks.length);
    }

    inflate.mockClear();
    await namesIn(
      track,
      [0, 2].flatMap((contig) => [0, 170_000].map((start) => ({ contig, start, end: start + 9 }))),
    );
    expect(inflate.mock.calls.reduce((sum, [{ size }]) => sum + size, 0)).toBeLessThan((200 * reads.length) / 4);
  },
);

test('the filters are those of samtools depth, unless others are given', async () => {
  const flags = ['paired', 'unmapped', 'secondary', 'qcfail', 'duplicate', 'supplementary'] as const;
  const some = flags.map((name, i) => alignment(5, '1M', 'A', { name, flag: FLAG[name], mapq: i }));
  const path = writeBam(scratchFolder()('a.bam'), contigs, some);
  const names = async (filters: object) => namesIn(await open(path, filters), [{ contig: 2, start: 0, end: 9 }]);
  expect(await names({})).toEqual([['paired', 'supplementary']]);
  expect(await names({ minMapq: 3, excludeFlags: ['supplementary'] })).toEqual([['qcfail', 'duplicate']]);
});

test('what cannot be read by position is refused with its cause', async () => {
  const folder = scratchFolder();
  const bam = (...some: typeof reads) => writeBam(folder('a.bam'), contigs, some);
  await expect(open(bam(reads[9], reads[0]))).rejects.toThrow('a.bam is not sorted by position');
  await expect(open(bam(unplaced, reads[0]))).rejects.toThrow('not sorted');
  const swapped = writeBam(folder('s.bam'), contigs, [reads[3999], reads[0]], { index: 'bai' });
  await expect(open(swapped)).rejects.toThrow('not sorted');
  await expect(open(writeBam(folder('u.bam'), [], [unplaced]))).rejects.toThrow('not aligned');
  await expect(open(writeBam(folder('o.bam'), [{ name: '1', length: 9 }], []))).rejects.toThrow('another assembly');
  writeFileSync(folder('a.sam'), '@SQ\tSN:1\tLN:9\n');
  await expect(open(folder('a.sam'))).rejects.toThrow('is a SAM file');
  const everything = [{ contig: 2, start: 0, end: LENGTH }];
  await expect(namesIn(await open(bam(alignment(0, '3M', 'AC'))), everything)).rejects.toThrow('accounts for 3');
  expect(await namesIn(await open(bam()), everything)).toEqual([[]]);
});

test('a mutated file is read or refused', async () => {
  const path = scratchFolder()('a.bam');
  const some = [alignment(3, '2S3M1I2M', 'ACGTNACG'), alignment(20, '2M5N1D2M', 'ACGT'), unplaced];
  const outcomes = new Set();
  for (let round = 0; round < 120; round++) {
    const alter = (content: Buffer): Buffer => {
      const at = 4 + below(content.length - 4);
      content[at] = [0, 9, 0x7f, 0xff, below(256)][round % 5];
      return round % 7 === 0 ? content.subarray(0, at) : content;
    };
    const outcome: unknown = await open(writeBam(path, contigs, some, { alter, blockSize: 50 }))
      .then((track) => namesIn(track, [{ contig: 2, start: 0, end: LENGTH }]))
      .catch((error: unknown) => error);
    if (!(outcome instanceof InputError)) expect(outcome, `round ${round}`).toBeInstanceOf(Array);
    outcomes.add(outcome instanceof InputError);
  }
  expect(outcomes.size).toBe(2);
});
