// Files of any number of reads, as a dataset of the contigs or blocks in which those start.
import { type Column, findColumn } from '../../../dataset/column.ts';
import type { Dataset, Members } from '../../../dataset/dataset.ts';
import type { Context } from '../../../dataset/kind.ts';
import type { Probe } from '../../../dataset/probe.ts';
import type { ReadFile } from '../../../formats/sam/file.ts';
import { type Contig, OPEN_END, type Region } from '../../../formats/sam/region.ts';
import { UsageError } from '../../../runtime/errors.ts';
import { fewAtATime } from '../../../runtime/fewAtATime.ts';
import { fileStamp } from '../../../runtime/files/checksum.ts';
import type { Job } from '../../../runtime/job.ts';
import { shared } from '../../../runtime/task.ts';
import { DEFAULT_BLOCK_SIZE } from '../../../steps/split/spans/column.ts';
import type { ReadRecipe } from '../options.ts';
import type { OpenFile } from '../source/files.ts';
import { describeReads, planFiles, type Selected, withSelected } from '../source/opening.ts';
import { type Streaming, type Tally, tallyReads } from './tally.ts';
import { regionOf } from './ties.ts';

/** Raise it with any change to what a pass finds. */
const VERSION = 1;

/** A pass over less takes a few seconds. */
const WORTH_CACHING = 2 ** 28;

export interface StreamedDataset extends Dataset<never, never> {
  members: Members;
  headers: OpenFile[];
  /** The one whose contigs and reference serve them all. */
  file: ReadFile;
  contigs: Contig[];
  /** Where each record lies. A contig reaches to OPEN_END. */
  regions: Region[];
  streaming: Streaming;
  tally: Tally;
  /** Spares the next command, and the next task of a cluster, a pass over large files. */
  remember<T>(key: unknown[], pass: () => Promise<T>, job: Job): Promise<T>;
}

export type StreamContext = Context<StreamedDataset, ReadRecipe>;

function blockSizeOf({ stream, blockSize, tags }: ReadRecipe['source']): number {
  if (tags?.length) {
    throw new UsageError('--tags needs each read, and --stream keeps nothing for a read.', 'Leave out one of them.');
  }
  if (stream === 'block') return blockSize ?? DEFAULT_BLOCK_SIZE;
  if (!blockSize) return OPEN_END;
  throw new UsageError('--stream contig keeps each contig whole.', 'Leave out --block-size, or choose --stream block.');
}

/** A checksum would take a pass of its own, so the files are known by their stamps. */
async function memoryOf({ files }: Selected, source: ReadRecipe['source']): Promise<StreamedDataset['remember']> {
  if (files.reduce((sum, { opening }) => sum + opening.size, 0) < WORTH_CACHING) return (_, pass) => pass();
  const paths = [...files.map(({ file }) => file.path), ...(source.reference ? [source.reference] : [])];
  const stamps = await fewAtATime(paths, fileStamp);
  return (key, pass, job) => job.cache.remember(['streamed reads', VERSION, source, stamps, key], pass);
}

function columnsOf(regions: Region[], contigs: Contig[], counts: Uint32Array, blocks: string[] | undefined) {
  const integers = (values: Float64Array): Column => ({ type: 'number', values, integer: true });
  const category = (names: string[]): Column => {
    const codeOf = new Map([...new Set(names)].map((name, code) => [name, code]));
    return {
      type: 'category',
      codes: Int32Array.from(names, (name) => codeOf.get(name) ?? -1),
      categories: [...codeOf.keys()],
    };
  };
  return Object.entries({
    chromosome: category(regions.map(({ contig }) => contigs[contig].name)),
    reads: integers(Float64Array.from(counts)),
    ...(blocks && { start: integers(Float64Array.from(regions, ({ start }) => start)), block: category(blocks) }),
  }).map(([name, column]) => ({ name, column }));
}

async function open(
  selected: Selected,
  source: ReadRecipe['source'],
  job: Job,
): Promise<Omit<StreamedDataset, 'close'>> {
  const { files, file, contigs, selection } = selected;
  const streaming = { selection, blockSize: blockSizeOf(source) };
  const plans = await planFiles(selected, job);
  const remember = await memoryOf(selected, source);
  const tally = await remember(['tally'], () => tallyReads(plans, streaming, file.name, job), job);
  const { totals, lengths, keys, counts } = tally;

  const byBlock = source.stream === 'block';
  const noun = byBlock ? 'block' : 'contig';
  const regions = Array.from(keys, (key) => regionOf(key, streaming.blockSize));
  const ids = regions.map(({ contig, start, end }) => contigs[contig].name + (byBlock ? `:${start + 1}-${end}` : ''));
  const columns = columnsOf(regions, contigs, counts, byBlock ? ids : undefined);
  const described = describeReads(selected, source, { totals, lengths, plans });
  return {
    ...described,
    noun,
    length: regions.length,
    members: { noun: 'read', length: totals.length, counts },
    facts: { reads: totals.length, ...(byBlock && { blockSize: streaming.blockSize }), ...described.facts },
    columns: columns.map(({ name, column }) => ({ name, type: column.type })),
    ...{ headers: files, file, contigs, regions, streaming, remember },
    tally: { ...tally, keys: shared(keys) },
    column: async (name) => findColumn(columns, name, `The table of the ${noun}s of ${file.name}`).column,
    ids: async (rows) => Array.from(rows, (row) => ids[row]),
    async records() {
      throw new UsageError(
        `With --stream the records of ${file.name} are ${noun}s, and its reads can only be exported.`,
        'To read them one by one, choose some with --region, --contigs or --sample instead.',
      );
    },
  };
}

export function openStreamed(probes: Probe[], source: ReadRecipe['source'], job: Job): Promise<StreamedDataset> {
  return withSelected(probes, source, job, (selected) => open(selected, source, job));
}
