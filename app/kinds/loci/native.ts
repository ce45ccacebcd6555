import type { Assignment } from '../../dataset/assignment.ts';
import type { LocusContext } from './dataset.ts';

export async function writeNative(_context: LocusContext, _assignment: Assignment, _folder: string): Promise<void> {
  throw new Error('Native output is not built yet.');
}
