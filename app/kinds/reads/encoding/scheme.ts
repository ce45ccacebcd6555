import type { Scheme } from '../../../dataset/encoder.ts';
import { formatCount } from '../../../runtime/wording.ts';
import {
  describeEncoding,
  perResidueSchema,
  type ResidueEncoding,
  type ResidueOptions,
  residueSchemas,
  resolveEncoding,
  rowsPerRecord,
} from '../../residues/encoding.ts';
import { checkRecordFits } from '../../residues/tensors.ts';

/** Of the reads that will be encoded. `cropped` counts those that are longer than the options allow, if that is known. */
interface Lengths {
  longest: number;
  meanLength: number;
  cropped?: number;
}

/** `strict` says whether an `=` that no reference explains is an error. */
export function schemeOf(
  options: ResidueOptions,
  { longest, meanLength, cropped }: Lengths,
): { scheme: Scheme; encoding: ResidueEncoding; strict: boolean } {
  const encoding = resolveEncoding(options, 'dna', longest);
  checkRecordFits(encoding, longest, 'Crop the reads with --length.');

  const warnings = [];
  if (longest > encoding.length) {
    const [length, most] = [encoding.length, longest].map(formatCount);
    const count = cropped ? ` (${formatCount(cropped)} of them)` : '';
    warnings.push(`Reads longer than ${length} bases are cropped${count}. The longest has ${most}.`);
  }
  if (!encoding.ragged && meanLength < encoding.length / 4) {
    warnings.push('Over three quarters of each tensor is padding. Choose --ragged, or a shorter --length.');
  }
  const [residues, length] = residueSchemas(encoding);
  const scheme = {
    tensors: [residues, perResidueSchema(encoding, 'quality_scores', 'uint8'), length],
    rowsPerRecord: rowsPerRecord(encoding),
    fitted: {},
    method: describeEncoding(encoding, 'Reads, as stored in the file,'),
    warnings,
  };
  return { scheme, encoding, strict: options.handleN === undefined };
}
