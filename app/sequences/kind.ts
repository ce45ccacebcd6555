import type { Kind } from '../dataset/kind.ts';
import type { SequenceDataset } from './dataset.ts';
import { holdsSequences } from './detect.ts';
import { sequenceEncoder } from './encoder.ts';
import { sequenceKinship } from './kinship.ts';
import { writeNative } from './native.ts';
import { openSequences } from './open.ts';
import { kmerProfiles } from './profiles.ts';
import { similarityOf } from './similarity.ts';

export const sequences: Kind<SequenceDataset> = {
  name: 'sequences',
  detect: holdsSequences,
  open: openSequences,
  kinship: sequenceKinship,
  similarity: similarityOf,
  encoder: sequenceEncoder,
  writeNative,
  features: kmerProfiles,
};
