import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { writeWithHoles } from './holes.ts';

const folder = mkdtempSync(join(tmpdir(), 'aliquot-holes-'));
afterAll(() => rmSync(folder, { recursive: true }));

const length = fc.oneof(fc.nat(100_000), fc.constantFrom(1, 4095, 4096, 32_768, 36_864));
const piece = fc
  .array(fc.tuple(length, fc.nat(2)), { maxLength: 4 })
  .map((runs) => Buffer.concat(runs.flatMap(([zeros, ones]) => [Buffer.alloc(zeros), Buffer.alloc(ones, 1)])));

test('a file reads as its pieces, wherever their zeros begin and end', () => {
  const path = join(folder, 'file');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 3 }), (pieces) => {
      const file = openSync(path, 'w');
      let position = 0;
      for (const bytes of pieces) writeWithHoles(file, bytes, (position += bytes.length) - bytes.length);
      closeSync(file);
      expect(readFileSync(path).equals(Buffer.concat(pieces))).toBe(true);
    }),
    { seed: 1, numRuns: 200 },
  );
});
