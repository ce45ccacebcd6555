import { closeSync } from 'node:fs';
import { basename } from 'node:path';
import { findColumn } from '../../dataset/column.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Context } from '../../dataset/kind.ts';
import type { Probe } from '../../dataset/probe.ts';
import { describeFile, formatOf, openAlignments } from '../../formats/alignments/file.ts';
import { closeContent } from '../../formats/fasta/content.ts';
import { openFasta } from '../../formats/fasta/fasta.ts';
import { type Header, headerWarnings } from '../../formats/sam/header.ts';
import { matchReference } from '../../formats/sam/reference.ts';
import { InputError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import { findNaming } from './neighbours/templates.ts';
import type { ReadRecipe } from './options.ts';
import { defaultBlockSize } from './source/blocks.ts';
import { buildCatalogue } from './source/catalogue.ts';
import { type ColumnSource, type ReadColumn, readColumns } from './source/columns.ts';
import type { Excerpt } from './source/excerpt.ts';
import { createFieldStore } from './source/fields.ts';
import { tagColumn, tagType } from './source/measures.ts';
import { gather, type ReadData, type ReadMetadata, readNames, readRecords } from './source/records.ts';
import { selectionOf } from './source/selection.ts';
import { warningsAbout } from './source/warnings.ts';

export interface ReadDataset extends Dataset<ReadData, ReadMetadata>, ColumnSource {
  header: Header;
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
  probe: Probe,
  source: ReadRecipe['source'],
  job: Job,
  held: (() => void)[],
): Promise<Omit<ReadDataset, 'close'>> {
  const { path } = probe;
  const format = formatOf(probe);
  if (!format) throw new InputError(`${basename(path)} is not a BAM, CRAM or SAM file.`, 'Leave out --kind.');
  const opening = await openAlignments(probe, format, job);
  const { header, text } = opening;
  const { contigs } = header;
  if (text) held.push(() => closeContent(text));

  const file = describeFile(path, format, opening);
  const selection = selectionOf(source, contigs, file.name);
  if (source.reference) {
    const fasta = await openFasta(source.reference, job);
    held.push(() => fasta.close());
    file.reference = matchReference(fasta, source.reference, contigs, file.name);
  }

  const store = createFieldStore();
  held.push(() => closeSync(store));
  const plan = await opening.plan(file, selection.region, job);
  file.naming = await findNaming(file, plan.segments, selection.region, job);
  const catalogue = await buildCatalogue({ file, selection, store }, plan.segments, opening.size, job);
  const { parts, length, counts, longest, sorted } = catalogue;
  const whole = { file, selection, store, parts };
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
      format: opening.format,
      contigs: contigs.length,
      sorted,
      longestRead: longest,
      filteredOut: counts.leftOut,
    },
    warnings: [
      ...headerWarnings(header),
      ...(plan.warnings ?? []),
      ...warningsAbout(catalogue, selection, file, contigs),
    ],
    files: source.reference ? [path, source.reference] : [path],
    header,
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

export async function openReads(probe: Probe, source: ReadRecipe['source'], job: Job): Promise<ReadDataset> {
  const held: (() => void)[] = [];
  const close = async (): Promise<void> => held.splice(0).forEach((release) => release());
  try {
    return { ...(await open(probe, source, job, held)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

export type ReadContext = Context<ReadDataset, ReadRecipe>;
