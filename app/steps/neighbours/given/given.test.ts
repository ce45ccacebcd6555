import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { InputError } from '../../../runtime/errors.ts';
import { seededRandom } from '../../../runtime/random.ts';
import { auditOf } from '../../audit/audit.ts';
import { contextOf, pointSimilarity } from '../../split/madeUp.testing.ts';

const folder = mkdtempSync(join(tmpdir(), 'given-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The records are far apart by their own measure, and the first two are in train. */
function audit(content: string | Uint8Array, ids = ['a', 'b', 'c', 'd']) {
  const neighbours = join(folder, 'hits.tsv');
  writeFileSync(neighbours, content);
  const columns = { set: ['train', 'train', 'test', 'test'] };
  const data = { length: 4, ids, columns, similarity: pointSimilarity([0, 2, 4, 6]) };
  return auditOf(contextOf(data, { splitColumn: 'set', neighbours }));
}

async function leaks(content: string | Uint8Array, ids?: string[]) {
  const { worstPairs } = await audit(content, ids);
  return worstPairs.map(({ first, second, similarity }) => [second.index, first.index, Math.round(100 * similarity)]);
}

const list = 'a\tc\t0.6\nc\ta\t0.75\nb\td\t0.5\na\td\t0.25\na\ta\t1\n';
const rows = ['1,0,0.75,0.25', '0,1,,0.5', '0.6,-0.2,1,0', '0.25,0.5,0,1'];
const named = rows.map((row, i) => `${'abcd'[i]},${row}`);

test.each([
  ['a bare list', list],
  ['gzip', gzipSync(list)],
  ['spaces and per cent', 'a c 75\nb  d  50\n'],
  ['semicolons and decimal commas', 'id1;id2;sim\r\na;c;0,75\r\nb;d;0,5\r\n'],
  ['a named column among others', 'query,target,bits,alntmscore\na,c,99,0.75\nb,d,12,0.5\n'],
  ['row names as R writes them', '"x" "y" "score"\n"1" "a" "c" 0.75\n"2" "b" "d" 0.5\n'],
  ['the similarity first', 'similarity,a,b\n0.75,a,c\n0.5,b,d\n'],
  ['a matrix whose lines end with a comma', [',a,b,c,d', ...named, ''].join(',\n')],
  ['a bare matrix', rows.join('\n')],
  ['a symmetric one', '1 0.1 0.75 0.25\n0.1 1 0 0.5\n0.75 0 1 0\n0.25 0.5 0 1\n'],
  ['a matrix with a header', ['a,b,c,d', ...rows].join('\n')],
  ['a matrix with row names', named.join('\n')],
  ['a matrix with its rows in another order', [',a,b,c,d', ...named.slice().reverse()].join('\n')],
])('%s gives each pair its highest similarity', async (_, content) => {
  expect(await leaks(content)).toEqual([
    [0, 2, 75],
    [1, 3, 50],
  ]);
});

test('ids are matched as search programs shorten and lengthen them', async () => {
  const ids = ['sp|P1|A_HUMAN', '1abc_B', 'tr|Q2|B_MOUSE', '2xyz'];
  expect(await leaks('P1\tQ2\t0.9\n1abc.cif.gz_B\t2xyz.pdb_A\t0.8\n', ids)).toEqual([
    [0, 2, 90],
    [1, 3, 80],
  ]);
});

test('records with one id all get its pairs', async () => {
  expect(await leaks('a\tc\t0.9\n', ['a', 'a', 'c', 'd'])).toHaveLength(2);
});

test('ids that match nothing are counted, and so are records that the file never names', async () => {
  const { warnings, verdict } = await audit('a\tb\t0.9\nx\tc\t0.9\ny\tx\t0.9\n');
  expect(warnings).toContainEqual(expect.stringMatching(/^2 of the 5 ids in hits.tsv match nothing.*"x" and "y"/));
  expect(verdict.unchecked).toEqual(['pairs that hits.tsv leaves out (it never names 1 record)']);
});

test.each([
  ['# BLASTP 2.12.0+\n# 0 hits found\n', 'lists no similarities'],
  ['x\ty\t0.9\n', 'ids such as "x", and the records have ids such as "a"'],
  ['a\tb\nc\td\n', 'fewer than three fields'],
  [`${list}b\tc\n`, 'Line 6 of hits.tsv has 2 fields'],
  [`${list}b\tc\t245\n`, 'Line 6 of hits.tsv has "245" for a similarity'],
  [`${list}Total\t\t3.1\n`, 'Line 6 of hits.tsv has a similarity over 1, though most'],
  ['a,b,similarity\na,c,\nb,d,NA\n', 'every value is empty'],
  [[',a,b,c,d', ...named].join('\n').replace('0.6', 'inf'), 'Line 4 of hits.tsv has "inf"'],
  [[',a,b,c,d', ...named.slice(1)].join('\n'), 'it has 3 rows and 4 columns'],
  ['a,b,distance\na,c,0.1\n', 'the column "distance" is not a similarity'],
  ['0,0.5\n0.5,0\n', 'holds distances'],
  ['1,0.5\n0.5,1\n', 'a matrix of 2 rows without names, and made-up.csv has 4 records'],
  [gzipSync(list).subarray(0, 30), 'cut short'],
])('what cannot be used is refused with its cause: %#', async (content, message) => {
  await expect(audit(content)).rejects.toThrow(message);
});

test('a mutated file is read or cleanly refused', async () => {
  const random = seededRandom(1);
  const pick = (count: number) => Math.floor(random() * count);
  const originals = [list, [',a,b,c,d', ...named].join('\n'), rows.join('\n'), `# Fields: q, s, % identity\n${list}`];
  let read = 0;
  for (let round = 0; round < 400; round++) {
    const bytes = Buffer.from(originals[round % originals.length]);
    for (let i = pick(4); i >= 0; i--)
      bytes[pick(bytes.length)] = pick(2) ? pick(256) : '",#\t\n 0'.charCodeAt(pick(7));
    await audit(bytes).then(
      () => read++,
      (error: unknown) => expect(error, bytes.toString()).toBeInstanceOf(InputError),
    );
  }
  expect(read).toBeGreaterThan(40);
});
