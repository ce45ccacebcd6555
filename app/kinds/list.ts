import type { Kind } from '../dataset/kind.ts';
import { cells } from './cells/kind.ts';
import { molecules } from './molecules/kind.ts';
import { reads } from './reads/kind.ts';
import { sequences } from './sequences/kind.ts';

/** In the order in which they are asked whether a file is theirs. */
export const kinds: readonly Kind[] = [reads, cells, sequences, molecules];
