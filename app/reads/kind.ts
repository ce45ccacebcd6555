import { pendingKind } from '../dataset/pending.ts';

export const reads = pendingKind('reads');
