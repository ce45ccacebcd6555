import type { Kind } from '../../dataset/kind.ts';
import type { SequenceDataset } from './dataset.ts';
import { sequenceEncoder } from './encoder.ts';
import { kmerProfiles } from './features.ts';
import { writeNative } from './native.ts';
import { sequenceKinship } from './neighbours/kinship.ts';
import { similarityOf } from './similarity.ts';
import { holdsSequences } from './source/detect.ts';
import { openSequences } from './source/open.ts';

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
