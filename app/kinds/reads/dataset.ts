import { closeSync } from 'node:fs';
import { findColumn } from '../../dataset/column.ts';
import type { Dataset, Outline } from '../../dataset/dataset.ts';
import type { Context } from '../../dataset/kind.ts';
import type { Probe } from '../../dataset/probe.ts';
import type { ReadFile } from '../../formats/sam/file.ts';
import { headerWarnings } from '../../formats/sam/header.ts';
import { InputError, UsageError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import type { ReadRecipe } from './options.ts';
import { defaultBlockSize } from './source/blocks.ts';
import { buildCatalogue } from './source/catalogue.ts';
import { type ColumnSource, type ReadColumn, readColumns } from './source/columns.ts';
import type { Excerpt } from './source/excerpt.ts';
import { createFieldStore } from './source/fields.ts';
import type { Headed } from './source/headers.ts';
import { overLimit, tooManyReads } from './source/limit.ts';
import { tagColumn, tagType } from './source/measures.ts';
import { describeReads, headerFacts, planFiles, type Selected, withSelected } from './source/opening.ts';
import { gather, type ReadData, type ReadMetadata, readNames, readRecords } from './source/records.ts';

export interface ReadDataset extends Dataset<ReadData, ReadMetadata>, ColumnSource {
  headers: Headed[];
}

async function tagColumns(tags: string[], whole: Excerpt, length: number, job: Job): Promise<ReadColumn[]> {
  const columns = [];
  for (const name of new Set(tags)) {
    const type = await tagType(whole, name, job);
    if (!type)
      throw new InputError(`No read of ${whole.file.name} has a number or text in the tag ${name}.`, 'Check --tags.');
    columns.push({ name, type, read: (own: Job) => tagColumn(whole, length, { name, type }, own) });
  }
  return columns;
}

async function open(selected: Selected, source: ReadRecipe['source'], job: Job): Promise<Omit<ReadDataset, 'close'>> {
  const { files, file, contigs, selection, held } = selected;
  if (source.blockSize) {
    throw new UsageError('A source has a block size only with --stream block.', 'Give it to the split instead.');
  }
  const tooMany = await overLimit(files, selection, job);
  if (tooMany) throw tooManyReads(files, tooMany);

  const store = createFieldStore();
  held.push(() => closeSync(store));
  const plans = await planFiles(selected, job);
  const catalogue = await buildCatalogue(plans, { selection, store }, job);
  const { parts, length } = catalogue;
  const whole = { file, selection, store, parts };
  const counts = new Map<ReadFile, number>();
  for (const part of parts) counts.set(part.file, (counts.get(part.file) ?? 0) + part.count);
  const lengths = files.map((one) => counts.get(one.file) ?? 0);
  const blockSize = defaultBlockSize(catalogue);
  const columns = [
    ...readColumns({ whole, catalogue, contigs, blockSize }),
    ...(await tagColumns(source.tags ?? [], whole, length, job)),
  ];

  return {
    ...describeReads(selected, source, { totals: catalogue, lengths, plans }),
    noun: 'read',
    length,
    columns: columns.map(({ name, type }) => ({ name, type })),
    headers: files,
    contigs,
    catalogue,
    whole,
    blockSize,
    column: async (name, own) => findColumn(columns, name, file.name).read(own),
    ids: (rows, own) => gather(whole, rows, readNames, own),
    records: (rows, own, options) =>
      gather(whole, rows, (input) => readRecords({ ...input, handleN: options?.handleN }), own),
  };
}

export function openReads(probes: Probe[], source: ReadRecipe['source'], job: Job): Promise<ReadDataset> {
  return withSelected(probes, source, job, (selected) => open(selected, source, job));
}

/** What the headers and indexes say of files that have too many reads to be opened. */
export async function outlineReads(
  probes: Probe[],
  source: ReadRecipe['source'],
  job: Job,
): Promise<Outline | undefined> {
  const { outline, close } = await withSelected(probes, source, job, async (selected) => {
    const { files, file, selection } = selected;
    const expected = await overLimit(files, selection, job);
    const outline = expected && {
      ...{ kind: 'reads', name: file.name, noun: 'read', length: Math.round(expected.reads) },
      facts: { ...headerFacts(selected), count: `${expected.exact ? 'taken' : 'estimated'} from the index` },
      warnings: [
        ...new Set(files.flatMap(({ header }) => headerWarnings(header))),
        tooManyReads(files, expected).message,
      ],
    };
    return { outline };
  });
  await close();
  return outline;
}

export type ReadContext = Context<ReadDataset, ReadRecipe>;
