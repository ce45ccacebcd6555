import { closeSync } from 'node:fs';
import { findColumn } from '../../dataset/column.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Context } from '../../dataset/kind.ts';
import type { Probe } from '../../dataset/probe.ts';
import { nameOfAll } from '../../dataset/several/names.ts';
import { headerWarnings } from '../../formats/sam/header.ts';
import { InputError } from '../../runtime/errors.ts';
import { fewAtATime } from '../../runtime/fewAtATime.ts';
import type { Job } from '../../runtime/job.ts';
import { listed } from '../../runtime/wording.ts';
import { findNaming } from './neighbours/templates.ts';
import type { ReadRecipe } from './options.ts';
import { defaultBlockSize } from './source/blocks.ts';
import { buildCatalogue } from './source/catalogue.ts';
import { type ColumnSource, type ReadColumn, readColumns } from './source/columns.ts';
import type { Excerpt } from './source/excerpt.ts';
import { createFieldStore } from './source/fields.ts';
import { openFiles } from './source/files.ts';
import type { Headed } from './source/headers.ts';
import { tagColumn, tagType } from './source/measures.ts';
import { gather, type ReadData, type ReadMetadata, readNames, readRecords } from './source/records.ts';
import { selectionOf } from './source/selection.ts';
import { warningsAbout } from './source/warnings.ts';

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

/** `held` gathers what must be closed, also if opening fails half-way. */
async function open(
  probes: Probe[],
  source: ReadRecipe['source'],
  job: Job,
  held: (() => void)[],
): Promise<Omit<ReadDataset, 'close'>> {
  const { files, widest } = await openFiles(probes, source.reference, job, held);
  const { contigs } = widest.header;
  const file = { ...widest.file, name: nameOfAll(files) };
  const selection = selectionOf(source, contigs, file.name);

  const store = createFieldStore();
  held.push(() => closeSync(store));
  const plans = await fewAtATime(files, async ({ file: own, opening }) => {
    const plan = await opening.plan(own, selection.region, job);
    own.naming = await findNaming(own, plan.segments, selection.region, job);
    return { ...plan, file: own, size: opening.size };
  });
  const catalogue = await buildCatalogue(plans, { selection, store }, job);
  const { parts, length, counts, longest, sorted } = catalogue;
  const whole = { file, selection, store, parts };
  const lengths = new Map<string, number>();
  for (const part of parts) lengths.set(part.file.path, (lengths.get(part.file.path) ?? 0) + part.count);
  const blockSize = defaultBlockSize(catalogue);
  const columns = [
    ...readColumns({ whole, catalogue, contigs, blockSize }),
    ...(await tagColumns(source.tags ?? [], whole, length, job)),
  ];

  return {
    kind: 'reads',
    name: file.name,
    noun: 'read',
    length,
    columns: columns.map(({ name, type }) => ({ name, type })),
    labels: [],
    facts: {
      format: listed([...new Set(files.map(({ opening }) => opening.format))]),
      contigs: contigs.length,
      sorted,
      longestRead: longest,
      filteredOut: counts.leftOut,
    },
    warnings: [
      ...new Set(files.flatMap(({ header }) => headerWarnings(header))),
      ...plans.flatMap((plan) => plan.warnings ?? []),
      ...warningsAbout(catalogue, selection, file, contigs),
    ],
    sources: probes.map(({ path, name }) => ({ path, name, length: lengths.get(path) ?? 0 })),
    files: [...probes.map(({ path }) => path), ...(source.reference ? [source.reference] : [])],
    headers: files,
    contigs,
    catalogue,
    whole,
    blockSize,
    column: async (name, own) => findColumn(columns, name, file.name).read(own),
    ids: (rows, own) => gather(whole, rows, readNames, own),
    records: (rows, own, options) =>
      gather(whole, rows, (input) => readRecords({ ...input, handleN: options?.handleN }), own),
    unreadable: async () => new Map(),
  };
}

export async function openReads(probes: Probe[], source: ReadRecipe['source'], job: Job): Promise<ReadDataset> {
  const held: (() => void)[] = [];
  const close = async (): Promise<void> => held.splice(0).forEach((release) => release());
  try {
    return { ...(await open(probes, source, job, held)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

export type ReadContext = Context<ReadDataset, ReadRecipe>;
