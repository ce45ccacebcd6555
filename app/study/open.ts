import { basename } from 'node:path';
import type { Dataset } from '../dataset/dataset.ts';
import type { Kind, Probe } from '../dataset/kind.ts';
import { kinds } from '../kinds.ts';
import type { SourceOptions } from '../recipe.ts';
import { InputError } from '../runtime/errors.ts';
import type { Job } from '../runtime/job.ts';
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

export async function openDataset(source: SourceOptions, job: Job): Promise<Opened> {
  const probe = await probeFile(source.path);
  const kind = await detectKind(probe, source);
  return { kind, dataset: await kind.open(probe, source, job) };
}
