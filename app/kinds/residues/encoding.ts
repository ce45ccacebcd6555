import { type Dtype, dtypeBytes, type TensorSchema } from '../../dataset/encoder.ts';
import type { Chosen } from '../../dataset/options.ts';
import { UsageError } from '../../runtime/errors.ts';
import { formatCount } from '../../runtime/wording.ts';
import { type Alphabet, lettersOf, vocabularyOf } from './alphabet.ts';
import type { residueEncodingOptions } from './encodingOptions.ts';

export type ResidueOptions = Chosen<typeof residueEncodingOptions>;

/** The encoding options with every default filled in. Plain data, so it can go into a task. */
export interface ResidueEncoding {
  alphabet: Alphabet;
  encoding: 'one-hot' | 'tokens';
  dtype: 'float32' | 'float16' | 'uint8';
  handleN: 'uniform' | 'zero';
  /** Longer records are cropped to their first `length` residues and, unless ragged, shorter ones are padded. */
  length: number;
  ragged: boolean;
  reverseComplement: boolean;
}

/** Checks the options and fills in their defaults. `longest` is the length of the longest record. */
export function resolveEncoding(options: ResidueOptions, alphabet: Alphabet, longest: number): ResidueEncoding {
  const { encoding = 'one-hot', length = longest, ragged = false, reverseComplement = false } = options;
  if (encoding !== 'one-hot' && encoding !== 'tokens') {
    throw new UsageError(`Reads and sequences have no ${encoding} encoding.`, 'Choose one-hot or tokens.');
  }
  const { dtype = encoding === 'tokens' ? 'uint8' : 'float16' } = options;
  const { handleN = dtype === 'uint8' ? 'zero' : 'uniform' } = options;
  if (encoding === 'tokens' && dtype !== 'uint8') {
    throw new UsageError(`Tokens are uint8, not ${dtype}.`, 'Leave out --dtype, or choose the one-hot encoding.');
  }
  if (encoding === 'one-hot' && dtype === 'uint8' && handleN === 'uniform') {
    throw new UsageError(
      'uint8 cannot hold the fractions that --handle-n uniform needs.',
      'Choose --handle-n zero, or the dtype float16.',
    );
  }
  if (reverseComplement && alphabet === 'protein') {
    throw new UsageError('A protein has no reverse complement.', 'Leave out --reverse-complement.');
  }
  return { alphabet, encoding, dtype, handleN, length, ragged, reverseComplement };
}

/** A tensor with one value, or one vector of `width`, for each residue. It is padded or ragged as the residues are. */
export function perResidueSchema(encoding: ResidueEncoding, name: string, dtype: Dtype, width?: number): TensorSchema {
  return {
    name,
    dtype,
    shape: [encoding.ragged ? null : encoding.length, ...(width ? [width] : [])],
    layout: encoding.ragged ? { type: 'ragged', offsets: 'offsets' } : { type: 'dense' },
  };
}

/** `sequence` (one-hot) or `tokens`, then `length`. */
export function residueSchemas(encoding: ResidueEncoding): TensorSchema[] {
  const letters = [...lettersOf(encoding.alphabet)];
  return [
    encoding.encoding === 'tokens'
      ? { ...perResidueSchema(encoding, 'tokens', 'uint8'), names: vocabularyOf(encoding.alphabet) }
      : { ...perResidueSchema(encoding, 'sequence', encoding.dtype, letters.length), names: letters },
    { name: 'length', dtype: 'int32', shape: [], layout: { type: 'dense' } },
  ];
}

export function rowsPerRecord(encoding: ResidueEncoding): number {
  return encoding.reverseComplement ? 2 : 1;
}

/** The bytes that a record of `length` residues takes, with `extra` more for each residue, such as its quality. */
export function encodedBytes(encoding: ResidueEncoding, length: number, extra = 0): number {
  const width = encoding.encoding === 'tokens' ? 1 : lettersOf(encoding.alphabet).length;
  const residues = encoding.ragged ? Math.min(length, encoding.length) : encoding.length;
  const fixed = dtypeBytes.int32 + (encoding.ragged ? dtypeBytes.int64 : 0);
  return rowsPerRecord(encoding) * (residues * (width * dtypeBytes[encoding.dtype] + extra) + fixed);
}

/** One sentence for a methods paragraph. `subject` is "Reads" or "Sequences". */
export function describeEncoding(encoding: ResidueEncoding, subject: string): string {
  const letters = lettersOf(encoding.alphabet);
  const ambiguous = encoding.handleN === 'zero' ? 'zeros' : `${1 / letters.length} in each column`;
  const how =
    encoding.encoding === 'tokens'
      ? 'encoded as one token for each residue'
      : `one-hot encoded (${encoding.dtype}, columns ${letters}, ambiguity codes as ${ambiguous})`;
  const residues = `${formatCount(encoding.length)} residues`;
  const layout = encoding.ragged ? `stored unpadded, up to ${residues} each` : `zero-padded or cropped to ${residues}`;
  const strands = encoding.reverseComplement ? ', each followed by its reverse complement' : '';
  return `${subject} were ${how} and ${layout}${strands}.`;
}
