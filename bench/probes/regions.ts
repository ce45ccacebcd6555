// Region queries through Aliquot's readers or through @gmod's: regions.ts bam|fasta ours|gmod PATH SCRATCH.
// Prints, as JSON, their CPU time and peak memory, and how many damaged copies gave other data with no error.
import { BamFile } from '@gmod/bam';
import { IndexedFasta } from '@gmod/indexedfasta';
import { createHash } from 'node:crypto';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeFile, readSegment } from '../../app/formats/alignments/file.ts';
import { openBam } from '../../app/formats/bam/open.ts';
import { openFasta } from '../../app/formats/fasta/fasta.ts';
import { BamRecord } from '../../app/formats/sam/record.ts';
import { Job } from '../../app/runtime/job.ts';
import { seededRandom } from '../../app/runtime/random.ts';

/** The qualities of the reads, or the bases, in a stretch of chr1. */
type Query = (start: number, end: number) => Promise<(Uint8Array | string)[]>;

const [format, whose, path, scratch] = process.argv.slice(2);
const job = new Job();
const random = seededRandom(1);

const openers: Record<string, (path: string) => Promise<Query>> = {
  async 'bam ours'(path) {
    const opening = openBam(path);
    const file = describeFile(path, 'BAM', opening);
    const { index, problem } = await opening.index(file);
    if (!index) throw new Error(problem);
    return async (start, end) => {
      const found = [];
      let skip = 0;
      for (const segment of await index.segmentsNear({ contig: 0, start, end }, job)) {
        const { bytes, starts, overhang } = await readSegment(file, { skip, ...segment });
        const record = new BamRecord(bytes);
        for (const at of starts) {
          if (record.moveTo(at).contig !== 0 || record.start >= end || record.measure().end <= start) continue;
          found.push(bytes.subarray(record.qualitiesAt, record.tagsAt));
        }
        skip = overhang;
      }
      return found;
    };
  },
  async 'bam gmod'(bamPath) {
    const bam = new BamFile({ bamPath });
    return async (start, end) => (await bam.getRecordsForRange('chr1', start, end)).map(({ qual }) => qual ?? '');
  },
  async 'fasta ours'(path) {
    const fasta = await openFasta(path, job);
    return async (start, end) => [fasta.residues(0, start, end)];
  },
  async 'fasta gmod'(path) {
    const fasta = new IndexedFasta({ path });
    return async (start, end) => [(await fasta.getSequence('chr1', start, end)) ?? ''];
  },
};
const open = openers[`${format} ${whose}`];

async function digestOf(query: Query): Promise<string> {
  const hash = createHash('md5');
  for (const part of await query(0, 20_000)) hash.update(part);
  return hash.digest('hex');
}

/** A BAM with one wrong bit among the first reads, or a FASTA whose header has grown since it was indexed. */
function damagedCopy(original: Buffer, round: number): string {
  const copy = join(scratch, `damaged.${format}`);
  const bytes = Buffer.from(original);
  if (format === 'bam') bytes[2000 + Math.floor(random() * 150_000)] ^= 1 << (round % 8);
  const grown = [bytes.subarray(0, 6), Buffer.alloc(round + 1, 'x'), bytes.subarray(6)];
  writeFileSync(copy, format === 'bam' ? bytes : Buffer.concat(grown));
  const ending = format === 'bam' ? '.bai' : '.fai';
  copyFileSync(path + ending, copy + ending);
  return copy;
}

const query = await open(path);
const before = process.cpuUsage();
// Views that pan along a BAM, and the bases under each read as the decoder of a CRAM asks for them.
if (format === 'bam') for (let view = 0; view < 40; view++) await query(view * 30_000, view * 30_000 + 30_000);
else for (let read = 0; read < 100_000; read++) await query(5 * read, 5 * read + 150);
const { user, system } = process.cpuUsage(before);
const figures = { seconds: (user + system) / 1e6, peakBytes: 1024 * process.resourceUsage().maxRSS };

const [digest, original, copies] = [await digestOf(query), readFileSync(path), 20];
let misread = 0;
for (let round = 0; round < copies; round++) {
  const found = await open(damagedCopy(original, round))
    .then(digestOf)
    .catch(() => 'refused');
  if (found !== digest && found !== 'refused') misread++;
}
console.log(JSON.stringify({ ...figures, digest, misread, copies }));
