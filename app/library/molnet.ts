import { catalogue, MOLNET_PREFIX } from '../formats/molnet/catalogue.ts';
import type { MoleculeData, MoleculeMetadata } from '../kinds/molecules/dataset.ts';
import { type OpenOptions, openSource } from './open.ts';
import { backingOf, type Source, sourceOver } from './source.ts';
import { splitSource, type SplitSourceOptions } from './split.ts';

export interface MolnetSet {
  readonly name: string;
  readonly about: string;
  readonly rows: number;
  readonly task: 'classification' | 'regression';
  readonly tasks: number;
}

/** The sets that open as `molnet:NAME`. */
export const molnetSets: readonly MolnetSet[] = catalogue.map(({ name, about, rows, task, tasks }) => ({
  name,
  about,
  rows,
  task,
  tasks,
}));

/** One part of a set, after a scaffold split unless `split` says otherwise. Closing it closes the set. */
export async function openMolnetPart(
  name: string,
  part: 'train' | 'valid' | 'test',
  { split = { method: 'scaffold' }, ...options }: Omit<OpenOptions, 'kind'> & { split?: SplitSourceOptions } = {},
): Promise<Source<MoleculeData, MoleculeMetadata>> {
  const whole = await openSource(MOLNET_PREFIX + name, { ...options, kind: 'molecules' });
  try {
    return sourceOver({ ...backingOf((await splitSource(whole, split))[part]), close: () => whole.close() }, {});
  } catch (error) {
    await whole.close();
    throw error;
  }
}
