import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parseStringSync } from '@gmod/gff';
import { afterAll, expect, test } from 'vitest';
import { InputError } from '../../runtime/errors.ts';
import { Job } from '../../runtime/job.ts';
import { seededRandom } from '../../runtime/random.ts';
import { packagePath } from '../../runtime/resources.ts';
import { readGenes } from './read.ts';

const folder = mkdtempSync(join(tmpdir(), 'gff-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function read(content: string | Buffer, name = 'genes.txt') {
  const path = join(folder, name);
  writeFileSync(path, content);
  return Object.fromEntries(await new Job().run(readGenes({ path, contigs: ['chr1', 'chr2'] })));
}

/** Fields are divided by | here. */
const tabbed = (...lines: string[]) => lines.map((line) => `${line.replaceAll('|', '\t')}\n`).join('');

// One gene with two transcripts in each format. The GFF3's children come before their parents, as sorting leaves them.
const texts = {
  GFF3: tabbed(
    '##gff-version 3',
    'chr1|.|chromosome|1|9000|.|.|.|ID=chr1',
    'chr1|.|exon|101|200|.|-|.|Parent=t1,t2',
    'chr1|.|CDS|151|200|.|-|0|ID=c1;Parent=t1',
    'chr1|.|mRNA|101|600|.|-|.|ID=t1;Parent=g1;Name=first',
    'chr1|.|gene|101|700|.|-|.|Note=50% alike;ID=g1;Name=Caf%C3%A9',
    'chr1|.|exon|401|600|.|-|.|Parent=t1',
    'chr1|.|CDS|401|450|.|-|0|ID=c1;Parent=t1',
    'chr1|.|lnc_RNA|101|700|.|-|.|ID=t2;Parent=g1',
    'chr1|.|exon|501|700|.|-|.|Parent=t2',
    '##FASTA',
    '>chr1',
  ),
  GTF: tabbed(
    ...['exon|101|200', 'CDS|154|200', 'stop_codon|151|153', 'exon|401|600', 'CDS|401|450'].map(
      (part) => `chr1|.|${part}|.|-|.|gene_id "g1"; transcript_id "t1"; old_gene_name "no"; gene_name "Café";`,
    ),
    ...['exon|101|200', 'exon|501|700'].map((part) => `chr1|.|${part}|.|-|.|transcript_id t2; gene_id g1`),
  ),
  BED12: tabbed('chr1|100|600|Café|0|-|150|450|0|2|100,200,|0,300,', 'chr1|100|700|Café|0|-|700|700|0|2|100,200|0,400'),
};

test.each(Object.entries(texts))('the transcripts of a gene in %s are merged, however it is saved', async (_, text) => {
  const gene = {
    name: 'Café',
    start: 100,
    end: 700,
    strand: -1,
    exons: [100, 200, 400, 700],
    coding: [150, 200, 400, 450],
  };
  for (const content of [text, gzipSync(text), `\uFEFF${text.replaceAll('\n', '\r\n')}`, text.trimEnd()]) {
    expect(await read(content)).toEqual({ chr1: [expect.objectContaining(gene)] });
  }
});

test("the sample's genes are those that @gmod/gff finds", async () => {
  const text = readFileSync(packagePath('resources/samples/synthetic-genes.gff3'), 'utf8');
  const covered = (spans: number[][]) =>
    new Set(spans.flatMap(([start, end]) => Array.from({ length: end - start }, (_, i) => start + i)));
  const expected = parseStringSync(text).map(([{ seq_id, attributes, start, end, strand, child_features }]) => {
    const parts = child_features.flatMap(([transcript]) => transcript.child_features.flat());
    const bases = (wanted: string) =>
      covered(parts.filter(({ type }) => type === wanted).map((part) => [part.start! - 1, part.end!])).size;
    return [seq_id, attributes!.Name[0], start! - 1, end, strand, bases('exon'), bases('CDS')];
  });
  const bases = (spans: number[]) => spans.reduce((sum, at, i) => sum + (i % 2 ? at : -at), 0);
  const found = Object.entries(await read(text)).flatMap(([contig, genes]) =>
    genes.map(({ name, start, end, strand, exons, coding }) => [
      contig,
      name,
      start,
      end,
      strand < 0 ? '-' : '+',
      bases(exons),
      bases(coding),
    ]),
  );
  expect(found.length).toBeGreaterThan(10);
  expect(found).toEqual(expected);
});

test('copies with one id stay apart, and a line across two chunks is whole', async () => {
  const lines = Array.from(
    { length: 8000 },
    (_, i) => `chr${1 + (i % 2)}|.|exon|${100 * i + 1}|${100 * i + 50}|.|+|.|gene_id "U6"; transcript_id "U6_${i}";`,
  );
  const { chr2 } = await read(tabbed(...lines));
  expect(chr2.map(({ name, exons }) => [name, ...exons])).toEqual(
    Array.from({ length: 4000 }, (_, i) => ['U6', 200 * i + 100, 200 * i + 150]),
  );
});

test('a table of genes may have a header', async () => {
  const { chr2 } = await read('gene_id,symbol,chrom,start,end,strand\nE1,ABC,chr2,5,50,+\n');
  expect(chr2).toEqual([expect.objectContaining({ name: 'ABC', start: 5, end: 50, strand: 1 })]);
});

test.each([
  [tabbed('chr1|.|gene|1|9|.|+|.|ID=a', 'chr1 . gene 1 9'), 'Line 2 of genes.txt does not have the nine fields'],
  [tabbed('chr1|.|gene|0|9|.|+|.|ID=a'), 'runs from "0" to "9"'],
  [tabbed('chr1|.|gene|1|9|.|+|.|ID=a;Parent=a'), '"a" is among its own parents'],
  [tabbed('chr1|.|repeat_region|1|9|.|+|.|ID=a'), 'has no genes'],
  [tabbed('chr1|1|9', 'chr1|9|1'), 'Line 2 of genes.txt is not a contig, a start and an end'],
  [gzipSync(texts.GTF).subarray(0, -9), 'cut short'],
])('a faulty file is refused with its fault (%#)', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test.each(Object.entries(texts))('mutated %s is read or cleanly refused', async (_, text) => {
  const random = seededRandom(1);
  const pick = (count: number) => Math.floor(random() * count);
  for (let round = 0; round < 100; round++) {
    const bytes = Buffer.from(text);
    for (let i = pick(4); i >= 0; i--)
      bytes[pick(bytes.length)] = pick(2) ? pick(256) : '\t\n;=,"09-'.charCodeAt(pick(9));
    const outcome = await read(bytes).catch((error: Error) => error);
    if (outcome instanceof Error) expect(outcome, bytes.toString()).toBeInstanceOf(InputError);
    else
      for (const { start, end, exons } of Object.values(outcome).flat())
        expect(exons.every((at) => at >= start && at <= end)).toBe(true);
  }
});
