import type { LocusContext } from '../dataset.ts';
import type { Encoding } from './encoding.ts';

export function profileEncoding(_context: LocusContext): Encoding {
  throw new Error('This encoding is not built yet.');
}
