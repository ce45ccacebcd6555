import type { Kind } from '../dataset/kind.ts';
import { pendingKind } from '../dataset/pending.ts';
import type { SequenceDataset } from './dataset.ts';
import { holdsSequences } from './detect.ts';
import { sequenceEncoder } from './encoder.ts';
import { sequenceKinship } from './kinship.ts';
import { writeNative } from './native.ts';
import { openSequences } from './open.ts';
import { kmerProfiles } from './profiles.ts';

export const sequences: Kind<SequenceDataset> = {
  name: 'sequences',
  detect: holdsSequences,
  open: openSequences,
  kinship: sequenceKinship,
  similarity: pendingKind('sequences').similarity,
  encoder: sequenceEncoder,
  writeNative,
  features: kmerProfiles,
};
