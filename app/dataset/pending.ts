import { InputError } from '../runtime/errors.ts';
import type { Kind } from './kind.ts';
import type { KindName } from './options.ts';

/** Stands for a kind that cannot be opened yet. */
export function pendingKind(name: KindName): Kind {
  const refuse = (): never => {
    throw new InputError(`This version cannot open ${name}.`);
  };
  return { name, detect: () => false, open: refuse, similarity: refuse, encoder: refuse, writeNative: refuse };
}
