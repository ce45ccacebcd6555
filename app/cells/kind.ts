import { pendingKind } from '../dataset/pending.ts';

export const cells = pendingKind('cells');
