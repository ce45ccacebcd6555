import type { Dataset } from '../dataset/dataset.ts';
import type { KindDefinition } from '../dataset/definition.ts';
import type { Kind } from '../dataset/kind.ts';
import { type Probe, probeFile } from '../dataset/probe.ts';
import { labelsOf, MOLNET_PREFIX, namesSet } from '../formats/molnet/catalogue.ts';
import { entryNamed, fetchSet, rowWarnings } from '../formats/molnet/fetch.ts';
import { kinds } from '../kinds/list.ts';
import { foreignOptions } from '../recipe/foreign.ts';
import type { SourceOptions } from '../recipe/schema.ts';
import type { Job } from '../runtime/job.ts';
import { unknownFormat } from './unknown.ts';

export interface Opened {
  kind: Kind;
  dataset: Dataset;
}

async function detectKind(probe: Probe, source: SourceOptions): Promise<KindDefinition> {
  const all: readonly KindDefinition[] = kinds;
  const known = all.find((kind) => (source.kind ? kind.name === source.kind : kind.recognises?.(probe)));
  if (known) return known;
  // An option such as --smiles-column says which kind to try first.
  const fitting = all.filter((kind) => foreignOptions(kind, 'source', source).length === 0);
  for (const kind of new Set([...fitting, ...all])) if (await kind.guess?.(probe, source)) return kind;
  throw await unknownFormat(probe, source);
}

async function openSet(source: SourceOptions, job: Job): Promise<Opened> {
  const entry = entryNamed(source.path.slice(MOLNET_PREFIX.length));
  const path = await fetchSet(entry, job.machine.downloads, job);
  const opened = await openDataset({ ...source, smilesColumn: source.smilesColumn ?? entry.smilesColumn, path }, job);
  const { dataset } = opened;
  if (!source.sideTable)
    dataset.labels = labelsOf(
      entry,
      dataset.columns.map(({ name }) => name),
    );
  Object.assign(dataset.facts, { task: entry.task, tasks: entry.tasks });
  dataset.warnings.push(...rowWarnings(entry, dataset.length, path));
  return opened;
}

export async function openDataset(source: SourceOptions, job: Job): Promise<Opened> {
  if (namesSet(source.path)) return openSet(source, job);
  const probe = await probeFile(source.path);
  const kind = await detectKind(probe, source);
  return { kind, dataset: await kind.open(probe, source, job) };
}
