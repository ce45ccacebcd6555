import { pendingKind } from '../dataset/pending.ts';

export const sequences = pendingKind('sequences');
