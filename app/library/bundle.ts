import { type KindName, kinds } from '../kinds/list.ts';
import { InputError } from '../runtime/errors.ts';
import { type Bundle as AnyBundle, openBundle as openAnyBundle } from '../steps/bundle/reading/reader.ts';

export interface Bundle extends AnyBundle {
  manifest: AnyBundle['manifest'] & { kind: KindName };
}

/** Reads a bundle's manifest. Shards are read only when their rows are asked for. */
export async function openBundle(folder: string): Promise<Bundle> {
  const bundle = await openAnyBundle(folder);
  const { kind } = bundle.manifest;
  if (kinds.some(({ name }) => name === kind)) return bundle as Bundle;
  throw new InputError(`${folder} holds "${kind}", a kind of data that this release does not know.`, 'Update Aliquot.');
}
