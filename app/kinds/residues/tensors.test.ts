import { describe, expect, test } from 'vitest';
import { type Alphabet, reverseComplement } from './alphabet.ts';
import { encodedBytes, type ResidueOptions, resolveEncoding } from './encoding.ts';
import { checkRecordFits, ResidueTensors } from './tensors.ts';

function encode(records: string[], options: ResidueOptions, alphabet: Alphabet = 'dna') {
  const lengths = records.map((record) => record.length);
  const encoding = resolveEncoding(options, alphabet, Math.max(...lengths));
  const built = new ResidueTensors(encoding, lengths);
  records.forEach((record, i) => built.set(i, Buffer.from(`>>${record}`), 2));
  return built.tensors;
}

describe('one-hot', () => {
  test.each([
    ['float32', 1, 0.25],
    ['float16', 0x3c00, 0x3400],
    ['uint8', 1, 0],
  ] as const)('%s ignores case, reads U as T, and leaves gaps and padding zero', (dtype, I, q) => {
    const { sequence, length } = encode(['aCgU', 'R-'], { dtype });
    expect(sequence.shape).toEqual([2, 4, 4]);
    expect([...sequence.data.slice(0, 16)]).toEqual([I, 0, 0, 0, 0, I, 0, 0, 0, 0, I, 0, 0, 0, 0, I]);
    expect([...sequence.data.slice(16)]).toEqual([q, q, q, q, ...Array(12).fill(0)]);
    expect([...length.data]).toEqual([4, 2]);
  });

  test('proteins have twenty columns, and U is not T', () => {
    const { data, shape } = encode(['YU*'], { dtype: 'float32' }, 'protein').sequence;
    expect(shape).toEqual([1, 3, 20]);
    expect([...data]).toEqual([...Array(19).fill(0), 1, ...Array(20).fill(Math.fround(0.05)), ...Array(20).fill(0)]);
  });

  test('the float16 of an unknown amino acid is the nearest to 0.05', () => {
    const bits = Number(encode(['X'], {}, 'protein').sequence.data[0]);
    expect(Math.abs(2 ** ((bits >> 10) - 15) * (1 + (bits & 1023) / 1024) - 0.05)).toBeLessThan(2 ** -16);
  });
});

test('a reverse complement mirrors the cropped record and is padded on the right', () => {
  const { tokens, length } = encode(['AACGT', 'GN'], { encoding: 'tokens', length: 3, reverseComplement: true });
  expect([...tokens.data]).toEqual([1, 1, 2, 3, 4, 4, 3, 5, 0, 5, 2, 0]);
  expect([...length.data]).toEqual([3, 3, 2, 2]);
  expect(Buffer.from(reverseComplement(Buffer.from('AcRyKBDSWN-'))).toString()).toBe('-NWSHVMrYgT');
});

test('ragged records lie end to end', () => {
  const { tokens, offsets } = encode(['ACG', '', 'T'], { encoding: 'tokens', ragged: true });
  expect(tokens).toMatchObject({ shape: [4], data: Uint8Array.of(1, 2, 3, 4) });
  expect([...offsets.data]).toEqual([0n, 3n, 3n, 4n]);
  expect(encodedBytes(resolveEncoding({ ragged: true }, 'dna', 9), 3, 1)).toBe(3 * (4 * 2 + 1) + 4 + 8);
});

test('options that cannot be met are refused', () => {
  expect(() => encode(['A'], { dtype: 'uint8', handleN: 'uniform' })).toThrow('--handle-n zero');
  expect(() => encode(['A'], { encoding: 'graph' })).toThrow('one-hot or tokens');
  expect(() => encode(['A'], { encoding: 'tokens', dtype: 'float32' })).toThrow('Tokens are uint8');
  expect(() => encode(['A'], { reverseComplement: true }, 'protein')).toThrow('no reverse complement');
  expect(() => checkRecordFits(resolveEncoding({}, 'dna', 3e8), 3e8, 'Cut it.')).toThrow('2.4 GB');
});
