// The most reads that can each be a record, and whether the indexes show more before any pass begins.
import { nameOfAll } from '../../../dataset/several/names.ts';
import type { IndexSummary, ReadFile, ReadIndex } from '../../../formats/sam/file.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import { totalOf, WINDOW } from '../../../formats/sam/readIndex.ts';
import { OPEN_END, type Region } from '../../../formats/sam/region.ts';
import { InputError, TOO_LARGE } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { formatCount } from '../../../runtime/wording.ts';
import type { OpenFile } from './files.ts';
import { readSelected, regionsOf, type Selection } from './selection.ts';

/** A split keeps a few bytes for each record in arrays of its own, and none may pass 2 GB. */
export const MAX_READS = 250_000_000;

/** An estimate must be this far over the limit to refuse a file that a pass might find to fit. */
const MARGIN = 1.2;

/** The places in a file at which the filters are tried. */
const PROBES = 16;

export interface Expected {
  reads: number;
  exact: boolean;
}

function formatExpected({ reads, exact }: Expected): string {
  return exact ? formatCount(reads) : `about ${formatCount(Math.round(Number(reads.toPrecision(2))))}`;
}

export function tooManyReads(files: { name: string }[], expected?: Expected): InputError {
  const [name, limit] = [nameOfAll(files), formatCount(MAX_READS)];
  const has = files.length > 1 ? 'have' : 'has';
  const error = new InputError(
    expected
      ? `${name} ${has} ${formatExpected(expected)} reads to split, and the limit is ${limit}.`
      : `${name} ${has} more than ${limit} reads, which is the limit.`,
    'Choose fewer with --region, --contigs or --sample, or split them all with --stream contig or --stream block.',
  );
  return Object.assign(error, { code: TOO_LARGE });
}

/** Part of a contig, with the reads in it and the bytes in each of its windows. */
interface Stock {
  contig: number;
  firstWindow: number;
  bytes: Float32Array;
  reads: number;
}

function stocksIn({ contigs }: IndexSummary, regions: Region[] | undefined): Stock[] {
  const regionOn = new Map(regions?.map((region) => [region.contig, region]));
  return contigs.flatMap(({ contig, reads, bytes: all }) => {
    const region = regions ? regionOn.get(contig) : { start: 0, end: OPEN_END };
    if (!region) return [];
    const firstWindow = Math.floor(region.start / WINDOW);
    const bytes = all.subarray(firstWindow, Math.ceil(region.end / WINDOW));
    return { contig, firstWindow, bytes, reads: Math.round(reads * (totalOf(bytes) / totalOf(all) || 0)) };
  });
}

/** Windows with equally many bytes between them. */
function* probesOf(stocks: Stock[]): Generator<Region> {
  const step = stocks.reduce((sum, { bytes }) => sum + totalOf(bytes), 0) / PROBES;
  let ahead = step / 2;
  for (const { contig, firstWindow, bytes } of stocks) {
    for (let i = 0; i < bytes.length; i++) {
      const start = (firstWindow + i) * WINDOW;
      for (ahead -= bytes[i]; ahead < 0; ahead += step) yield { contig, start, end: start + WINDOW };
    }
  }
}

/** The share of the mapped reads that pass the filters, judging by some from all along the file. */
async function passingShare(
  { file, index, stocks }: { file: ReadFile; index: ReadIndex; stocks: Stock[] },
  { minMapq, excludedFlags }: Selection,
  job: Job,
): Promise<number> {
  let [mapped, passing] = [0, 0];
  for (const region of probesOf(stocks)) {
    const segment = [...(await index.segmentsNear(region, job))].at(0);
    if (!segment) continue;
    const count = async (filters: Selection): Promise<number> =>
      (await readSelected(file, segment, { ...filters, contigs: new Set([region.contig]) })).starts.length;
    mapped += await count({ minMapq: 0, excludedFlags: FLAG.unmapped });
    passing += await count({ minMapq, excludedFlags: excludedFlags | FLAG.unmapped });
  }
  return mapped && passing / mapped;
}

/** The selected reads that are mapped, as far as the files have indexes. */
export async function expectedReads(files: OpenFile[], selection: Selection, job: Job): Promise<Expected> {
  const { region, sample, minMapq, excludedFlags } = selection;
  const filtered = minMapq > 0 || (excludedFlags & ~FLAG.unmapped) !== 0;
  const expected = { reads: 0, exact: !region && !sample && !filtered && excludedFlags === FLAG.unmapped };
  for (const [done, { file, opening }] of files.entries()) {
    job.progress('Reading indexes', done, files.length);
    const { index } = await opening.index(file);
    const summary = await index?.summary(job);
    expected.exact &&= summary?.exact ?? false;
    if (!index || !summary) continue;
    const stocks = stocksIn(summary, regionsOf(selection, file));
    const share = (sample?.share ?? 1) * (filtered ? await passingShare({ file, index, stocks }, selection, job) : 1);
    expected.reads += share * stocks.reduce((sum, { reads }) => sum + reads, 0);
  }
  return expected;
}

/** How many reads are selected, if the indexes show them to be too many. */
export async function overLimit(files: OpenFile[], selection: Selection, job: Job): Promise<Expected | undefined> {
  // No real read takes less than a byte, so smaller files are spared the look.
  if (files.reduce((sum, { opening }) => sum + opening.size, 0) < MAX_READS) return undefined;
  const expected = await expectedReads(files, selection, job);
  return expected.reads > MAX_READS * (expected.exact ? 1 : MARGIN) ? expected : undefined;
}
