import fc from 'fast-check';
import { parquetReadObjects } from 'hyparquet';
import { expect, test } from 'vitest';
import { asCategories, type Column } from '../../dataset/column.ts';
import { encodeParquet } from './write.ts';

function readBack(table: Record<string, Column>, rows: number) {
  const file = new Uint8Array(Buffer.concat(encodeParquet(Object.entries(table), rows))).buffer;
  return parquetReadObjects({ file });
}

test('any values and gaps come back from an independent reader', async () => {
  const text = fc.oneof(fc.constant(''), fc.string(), fc.string({ unit: 'grapheme' }));
  const row = fc.record({ real: fc.option(fc.double({ noNaN: true })), whole: fc.option(fc.maxSafeInteger()), text });
  const property = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 30 }), async (rows) => {
    const texts: Column = { type: 'text', values: rows.map(({ text }) => text) };
    const table: Record<string, Column> = {
      real: { type: 'number', values: Float64Array.from(rows, ({ real }) => real ?? NaN) },
      whole: { type: 'number', values: Float64Array.from(rows, ({ whole }) => whole ?? NaN), integer: true },
      text: texts,
      category: asCategories(texts),
    };
    expect(await readBack(table, rows.length)).toEqual(
      rows.map(({ real, whole, text }) => ({
        ...{ real, whole: whole === null ? null : BigInt(whole) },
        ...{ text: text || null, category: text || null },
      })),
    );
  });
  await fc.assert(property, { seed: 1 });
});

test.each([256, 257, 65_536, 65_537])('%i categories keep their codes', async (count) => {
  const values = Array.from({ length: count }, (_, i) => `c${i}`);
  const rows = await readBack({ name: asCategories({ type: 'text', values }) }, count);
  expect(values.find((value, row) => rows[row].name !== value)).toBeUndefined();
});
