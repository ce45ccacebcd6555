import { parse } from 'csv-parse/sync';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { DROPPED, recordsOf } from '../../../dataset/assignment.ts';
import { InputError } from '../../../runtime/errors.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { contextOf, type MadeUp, times } from '../madeUp.testing.ts';
import { type Split, splitOf } from '../split.ts';
import { writeSplitTable } from './write.ts';

const folder = mkdtempSync(join(tmpdir(), 'aliquot-'));
afterAll(() => rmSync(folder, { recursive: true }));

const ids = [
  '=SUM(A1)',
  '+1',
  '-2',
  '@x',
  "'=quoted",
  "'plain",
  'a,b',
  'say "hi"',
  'two\nlines',
  ' padded ',
  'é',
  'NA',
  '',
  '\tx',
];
const data: MadeUp = { length: ids.length, ids, unreadable: [3], columns: { x: times(ids.length, (i) => i) } };

async function written(name: string, context = contextOf(data, {}, [{ column: 'x', min: 1 }])): Promise<string> {
  await writeSplitTable(context, await splitOf(context), join(folder, name));
  return join(folder, name);
}

function imported(text: string | Uint8Array, source: MadeUp = { length: 3 }): Promise<Split> {
  const assignment = join(folder, 'given.csv');
  writeFileSync(assignment, text);
  return splitOf(contextOf(source, { assignment }));
}

it('writes ids that a spreadsheet keeps as text, and imports them again exactly', async () => {
  const path = await written('first.csv');
  const [header, ...rows] = parse(readFileSync(path));
  expect(header).toEqual(['index', 'id', 'split', 'reason']);
  expect(rows.slice(0, 9).map(([, id]) => id)).toEqual([
    "'=SUM(A1)",
    "'+1",
    "'-2",
    "'@x",
    "''=quoted",
    ...ids.slice(5, 9),
  ]);
  expect(rows[3].slice(2)).toEqual(['dropped', 'line 5 is garbled']);
  const again = await written('again.csv', contextOf(data, { assignment: path }));
  expect(readFileSync(again, 'utf8')).toBe(readFileSync(path, 'utf8'));
});

it('lets pins refer to a table', async () => {
  const first = contextOf({ length: 200 });
  const pins = [{ column: 'assignment', values: ['test'], split: 'test' }];
  const second = contextOf(
    { length: 200 },
    { method: 'random', seed: 1, assignment: await written('pins.csv', first), pins },
  );
  const [before, after] = [await splitOf(first), await splitOf(second)];
  expect(recordsOf(after, 2)).toEqual(recordsOf(before, 2));
  expect(recordsOf(after, 1)).not.toEqual(recordsOf(before, 1));
});

it.each([
  'index,id,split,reason\r\n2,r2,train,\r\n0,r0,test,\r\n1,r1,valid,\r\n',
  'index;split\n0;test\n1;val\n2;train\n',
  'ID\tSplit\nr2\ttrain\nr1\tvalid\nr0\ttest\n',
  'split\ntest\nvalid\ntrain\n',
  ',split\n0,test\n1,valid\n2,train\n',
])('reads %j', async (text) => expect([...(await imported(text)).split]).toEqual([2, 1, 0]));

it('matches by a column of the source, and reports records that are left out', async () => {
  const { split, warnings } = await imported('smiles,split\nCCO,test\nCCN,train\n', {
    length: 3,
    columns: { smiles: ['CCN', 'CCC', 'CCO'] },
  });
  expect([...split]).toEqual([0, DROPPED, 2]);
  expect(warnings[0]).toContain('no split to 1 of the records');
});

it.each([
  ['0,r0,test,\n1,r1,train,\n', 'index 2 is missing'],
  ['0,r0,test,\n1,other,train,\n2,r2,train,\n', 'is "other" in given.csv, but "r1"'],
  ['0,r0,test,\n0,r0,train,\n', 'index 0 twice'],
  ['7,r7,test,\n', 'the index "7"'],
  ['0,r0,test,\n1,r1\n', 'Line 3'],
])('refuses a table made for something else: %j', (rows, message) =>
  expect(imported(`index,id,split,reason\n${rows}`)).rejects.toThrow(message),
);

it('answers a damaged table with a split or a plain error', async () => {
  const whole = readFileSync(await written('whole.csv'));
  const random = seededRandom(3);
  for (let round = 0; round < 200; round++) {
    const bytes = Buffer.from(whole.subarray(0, round % 4 === 0 ? Math.floor(random() * whole.length) : undefined));
    bytes[Math.floor(random() * bytes.length)] = Math.floor(random() * 128);
    await imported(bytes, data).catch((error: unknown) => expect(error).toBeInstanceOf(InputError));
  }
});

it('takes indices that pandas wrote as floats', async () => {
  const { split } = await imported('index,id,split,reason\n2.0,,test,\n0.0,,train,\n1.0,,valid,\n');
  expect([...split]).toEqual([0, 1, 2]);
});
