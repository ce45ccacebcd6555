import { pendingKind } from '../dataset/pending.ts';

export const molecules = pendingKind('molecules');
