import { describe, expect, test } from 'vitest';
import { probeFile } from '../../../../dataset/probe.ts';
import { openFasta } from '../../../../formats/fasta/fasta.ts';
import type { Alignment } from '../../../../formats/sam/batchWriter.ts';
import { FLAG } from '../../../../formats/sam/flags.ts';
import type { SourceOptions } from '../../../../recipe/schema.ts';
import { Cache } from '../../../../runtime/cache.ts';
import { scratchFolder } from '../../../../runtime/files/scratch.testing.ts';
import { inlineMachine, Job } from '../../../../runtime/job.ts';
import { alignment, writeBam } from '../../reads/bam.testing.ts';
import { openReads, readTrack } from '../../reads/track.ts';
import { asText } from '../columns.ts';
import { USUAL_THRESHOLDS } from '../options.ts';
import { describeSource, save } from '../variants.testing.ts';
import { findCandidates } from './find.ts';
import { searchCandidates } from './search.ts';

//            01234567890123456789
const chr1 = 'GTCACACAGTTTTGCATGGA';
const contigs = [{ name: 'chr1', length: chr1.length }];
const fasta = () => save('g.fa', `>chr1\n${chr1.toLowerCase()}\n`);
const bam = (reads: Alignment[]) => writeBam(scratchFolder()('a.bam'), contigs, reads, { index: 'bai' });

const times = (count: number, cigar: string, bases: string, more?: Partial<Alignment>) =>
  Array.from({ length: count }, () => alignment(0, cigar, bases, more));
const snp = `${chr1.slice(0, 8)}A${chr1.slice(9)}`;
const mixed = [
  ...times(3, '12M1D7M', 'GTCACACAGTTTGCATGGA'),
  ...times(1, '9M1D10M', 'GTCACACAGTTTGCATGGA'),
  ...times(3, '20M', snp),
  ...times(2, '8M2I12M', 'GTCACACACAGTTTTGCATGGA'),
  ...times(1, '20M', `A${chr1.slice(1)}`),
  ...times(5, '5M10N5M', 'GTCACATGGA'),
];

async function find(reads: Alignment[], source?: Partial<SourceOptions>) {
  return (await describeSource(bam(reads), { candidates: true, reference: fasta(), ...source })).values;
}

test('the alleles at one base are one site, the commonest first, and an intron is no depth', async () => {
  expect(await find(mixed)).toMatchObject({
    ...{ centre: [1, 8], end: [2, 10], ref: ['T', 'GT'], alt: ['TCA', 'G,AT'], type: ['insertion', 'mixed'] },
    ...{ depth: [15, 10], alt_reads: [2, 4], allele_fraction: [2 / 15, 0.4] },
  });
});

test.each<[Partial<SourceOptions>, string[]]>([
  [{ minAltReads: 3 }, ['G,AT']],
  [{ minAltReads: 1, minSnpFraction: 0 }, ['A', 'TCA', 'G,AT']],
  [{ minSnpFraction: 0.3, minIndelFraction: 0.5 }, ['A']],
  [{ minSnpFraction: 0.31 }, ['TCA', 'G']],
  [{ region: 'chr1:9-9' }, ['G,AT']],
])('the thresholds %o', async (source, alts) => {
  expect((await find(mixed, source)).alt).toEqual(alts);
});

test.each<[Partial<Alignment>, Partial<SourceOptions>]>([
  [{ mapq: 4 }, { minMapq: 4 }],
  [{ qualities: new Uint8Array(20).fill(9) }, { minBaseQuality: 9 }],
  [{ flag: FLAG.duplicate }, { excludeFlags: [] }],
])('reads with %o count only if asked for', async (more, source) => {
  await expect(find(times(2, '20M', snp, more))).rejects.toThrow(/no site where enough reads differ/);
  expect((await find(times(2, '20M', snp, more), source)).alt).toEqual(['A']);
});

test('the reads of several files are pooled', async () => {
  const values = await find(times(1, '20M', snp), {
    morePaths: [bam([...times(1, '20M', snp), ...times(2, '20M', chr1)])],
  });
  expect(values).toMatchObject({ depth: [4], alt_reads: [2] });
});

test('reads of another sequence are an error', async () => {
  await expect(find(times(60, '20M', 'C'.repeat(20)))).rejects.toThrow(/another reference: 80% of its bases differ/);
});

test('contigs that the reference lacks are named, and it must have one', async () => {
  const path = writeBam(scratchFolder()('a.bam'), [...contigs, { name: 'decoy', length: 9 }], mixed, { index: 'bai' });
  const { warnings } = await describeSource(path, { candidates: true, reference: fasta() });
  expect(warnings).toContain('g.fa lacks 1 contig of a.bam (decoy), so no candidates are looked for there.');
  await expect(describeSource(path, { candidates: true, reference: save('g.fa', '>x\nA\n') })).rejects.toThrow(
    'another reference: it has chr1 and decoy, and g.fa none of those',
  );
});

describe('the search', () => {
  async function genomeAt(path: string, job: Job) {
    const opened = await openFasta(path, job, { keepIndex: false });
    return { name: 'g.fa', contigs, reference: opened.file, close: () => opened.close() };
  }

  test('finds the same wherever it is cut', async () => {
    const job = new Job();
    const genome = await genomeAt(fasta(), job);
    const tracks = [await readTrack(await openReads(await probeFile(bam(mixed)), job), genome, {}, job)];
    const search = { ...genome, tracks, regions: [{ contig: 0, start: 0, end: 20 }], thresholds: USUAL_THRESHOLDS };
    for (let size = 1; size <= 10; size++) {
      const { position, depth, altReads, alt } = await searchCandidates(search, 'a.bam', job, size);
      expect([...position, ...depth, ...altReads, ...asText(alt).values]).toEqual([1, 8, 15, 10, 2, 4, 'TCA', 'G,AT']);
    }
    genome.close();
  });

  test('is made once for the same content and thresholds', async () => {
    const stages: string[] = [];
    const job = new Job(inlineMachine(new Cache(scratchFolder()('cache'))), ({ stage }) => stages.push(stage));
    const reference = fasta();
    const genome = await genomeAt(reference, job);
    const searches = async (reads: Alignment[], minAltReads?: number) => {
      const path = bam(reads);
      stages.length = 0;
      const { loci } = await findCandidates([await probeFile(path)], { genome }, { path, reference, minAltReads }, job);
      return [stages.includes('Finding candidates'), ...loci.centre];
    };
    expect(await searches(mixed)).toEqual([true, 1, 8]);
    expect(await searches(mixed)).toEqual([false, 1, 8]);
    expect(await searches(mixed, 3)).toEqual([true, 8]);
    expect(await searches(mixed.slice(0, 7))).toEqual([true, 8]);
    genome.close();
  });
});
