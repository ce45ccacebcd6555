import type { Probe } from '../../../dataset/probe.ts';
import { containerOf } from '../../../formats/anndata/containers/detect.ts';
import { InputError } from '../../../runtime/errors.ts';

export function holdsCells(probe: Probe): boolean {
  return containerOf(probe) !== undefined;
}

export function checkIsH5ad(probe: Probe): void {
  if (holdsCells(probe)) return;
  throw new InputError(`${probe.name} is not an h5ad file.`, "Write one with anndata's write_h5ad.");
}
