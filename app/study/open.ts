import { basename } from 'node:path';
import type { Dataset } from '../dataset/dataset.ts';
import type { Kind, Probe } from '../dataset/kind.ts';
import { kinds } from '../kinds.ts';
import { labelsOf, MOLNET_PREFIX } from '../molnet/catalogue.ts';
import { entryNamed, fetchSet } from '../molnet/fetch.ts';
import type { SourceOptions } from '../recipe.ts';
import { InputError } from '../runtime/errors.ts';
import type { Job } from '../runtime/job.ts';
import { counted, formatCount } from '../runtime/wording.ts';
import { probeFile } from './probe.ts';

export interface Opened {
  kind: Kind;
  dataset: Dataset;
}

async function detectKind(probe: Probe, source: SourceOptions): Promise<Kind> {
  for (const kind of kinds) {
    if (source.kind ? kind.name === source.kind : await kind.detect(probe, source)) return kind;
  }
  throw new InputError(
    `${basename(probe.path)} is not in a format that Aliquot reads.`,
    'It opens BAM, CRAM, SAM, FASTA, FASTQ, h5ad, SDF, and tables of molecules or sequences (CSV, TSV, SMILES, xlsx).',
  );
}

async function openSet(source: SourceOptions, job: Job): Promise<Opened> {
  const entry = entryNamed(source.path.slice(MOLNET_PREFIX.length));
  const path = await fetchSet(entry, job.machine.molnet, job);
  const opened = await openDataset({ ...source, smilesColumn: source.smilesColumn ?? entry.smilesColumn, path }, job);
  const { dataset } = opened;
  dataset.labels = labelsOf(
    entry,
    dataset.columns.map(({ name }) => name),
  );
  Object.assign(dataset.facts, { task: entry.task, tasks: entry.tasks });
  if (dataset.length !== entry.rows) {
    const rows = `${counted(dataset.length, 'row')}, and the catalogue lists ${formatCount(entry.rows)}`;
    dataset.warnings.push(`${path} has ${rows}. Remove it to download it again.`);
  }
  return opened;
}

export async function openDataset(source: SourceOptions, job: Job): Promise<Opened> {
  if (source.path.startsWith(MOLNET_PREFIX)) return openSet(source, job);
  const probe = await probeFile(source.path);
  const kind = await detectKind(probe, source);
  return { kind, dataset: await kind.open(probe, source, job) };
}
