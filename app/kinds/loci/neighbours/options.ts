import { contigOptions } from '../../../steps/split/options.ts';
import { alignmentOptions } from '../../residues/neighbours/options.ts';

export const locusSplitOptions = { ...contigOptions, minOverlap: alignmentOptions.minOverlap };
