import { UsageError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';
import type { MoleculeRecipe } from '../options.ts';
import type { Mol } from './rdkit.ts';

export type FingerprintSpec =
  { type: 'morgan'; bits: number; radius: number } | { type: 'rdkit' | 'maccs'; bits: number };

/** Bit `i` of a molecule is bit `i % 8` of its byte `i >> 3`. */
export interface Fingerprints {
  /** Shared between threads. */
  bytes: Uint8Array;
  bits: number;
  /** The bytes from one molecule to the next: a whole number of 64-bit words. */
  stride: number;
}

/** RDKit leaves bit 0 unused, so that the 166 keys keep their numbers. */
const MACCS_BITS = 167;

export function fingerprintSpec({
  fingerprint: type = 'morgan',
  radius,
  bits,
}: MoleculeRecipe['source']): FingerprintSpec {
  if (type === 'morgan') return { type, bits: bits ?? 2048, radius: radius ?? 2 };
  if (radius !== undefined) throw new UsageError('Only Morgan fingerprints have a radius.', 'Leave out --radius.');
  if (type === 'rdkit') return { type, bits: bits ?? 2048 };
  if (bits !== undefined && bits !== MACCS_BITS) {
    throw new UsageError(`MACCS keys always have ${MACCS_BITS} bits.`, 'Leave out --bits.');
  }
  return { type, bits: MACCS_BITS };
}

/** "Morgan, radius 2, 2,048 bits". */
export function describeFingerprint(spec: FingerprintSpec): string {
  const bits = `${formatCount(spec.bits)} bits`;
  if (spec.type === 'morgan') return `Morgan, radius ${spec.radius}, ${bits}`;
  return spec.type === 'rdkit' ? `RDKit paths, ${bits}` : 'MACCS keys';
}

export function strideOf(bits: number): number {
  return 8 * Math.ceil(bits / 64);
}

export function fingerprintOf(mol: Mol, spec: FingerprintSpec): Uint8Array {
  switch (spec.type) {
    case 'morgan':
      return mol.get_morgan_fp_as_uint8array(`{"radius":${spec.radius},"nBits":${spec.bits}}`) as Uint8Array;
    case 'rdkit':
      return mol.get_rdkit_fp_as_uint8array(`{"nBits":${spec.bits}}`) as Uint8Array;
    case 'maccs':
      return mol.get_maccs_fp_as_uint8array() as Uint8Array;
  }
}

/** Writes `one` at each set bit of the rows, into zeros of the shape [rows, width]. A smaller width folds them. */
export function unpack<T extends Uint8Array | Uint16Array | Float32Array>(
  { bytes, bits, stride }: Fingerprints,
  rows: ArrayLike<number>,
  zeros: T,
  one = 1,
  width = bits,
): T {
  for (let i = 0; i < rows.length; i++) {
    for (let byte = 0, start = rows[i] * stride; byte < stride; byte++) {
      for (let left = bytes[start + byte]; left !== 0; left &= left - 1) {
        zeros[i * width + ((8 * byte + 31 - Math.clz32(left & -left)) % width)] = one;
      }
    }
  }
  return zeros;
}
