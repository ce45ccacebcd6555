import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, it } from 'vitest';
import { rowRange } from '../../dataset/column.ts';
import type { Context } from '../../dataset/kind.ts';
import { runOnce } from '../../document/document.ts';
import { recipeSchema } from '../../recipe/schema.ts';
import { InputError } from '../../runtime/errors.ts';
import { seededRandom } from '../../runtime/random.ts';
import type { MoleculeDataset } from './dataset.ts';
import { findSubstructure } from './explore/search.ts';
import { scaffoldsOf } from './neighbours/scaffolds.ts';
import { tanimotoSimilarity } from './similarity.ts';

const folder = mkdtempSync(join(tmpdir(), 'aliquot-'));
afterAll(() => rmSync(folder, { recursive: true }));

function open<T>(
  content: string | Uint8Array,
  work: (context: Context<MoleculeDataset>) => Promise<T>,
  source = {},
): Promise<T> {
  const path = join(folder, 'molecules');
  writeFileSync(path, content);
  return runOnce(recipeSchema.parse({ source: { path, ...source } }), (context) =>
    work(context as Context<MoleculeDataset>),
  );
}

const records = ({ dataset, job }: Context<MoleculeDataset>) => dataset.records(rowRange(0, dataset.length), job);
const list = (...smiles: string[]): string => `smiles\n${smiles.join('\n')}\n`;

describe('a table', () => {
  it.each([
    ['Name,SMILES,pKi\nethanol,CCO,5.5\n', 'SMILES', 'Name', ['pKi']],
    ['made,smiles,assay date,y2\n2021-01-02,CCO,44200,1\n2021-01-03,CCN,44201,0\n', 'smiles', undefined, ['y2']],
    ['code,drug,y,MW\nCI,c1ccccc1O,1,94\nCI,CCN,0,45\n', 'drug', undefined, ['y']],
    [
      'row,mol_id,name,smiles,toxicity,year\n1,M1,a,CCO,high,2020\n2,M2,b,CCN,high,2021\n',
      'smiles',
      'mol_id',
      ['toxicity'],
    ],
    [
      'scaffold_smiles,canonical_smiles,a,b\nC1CC1,CC1CC1,1,\nC1CC1,OC1CC1,,2\n',
      'canonical_smiles',
      undefined,
      ['a', 'b'],
    ],
  ])('has its columns detected (%#)', async (text, smilesColumn, idColumn, labels) => {
    const dataset = await open(text, async (context) => context.dataset);
    expect([dataset.facts.smilesColumn, dataset.facts.idColumn, dataset.labels]).toEqual([
      smilesColumn,
      idColumn,
      labels,
    ]);
  });

  it('keeps unreadable rows in their place, with gaps as NaN', async () => {
    const text = 'id,smiles,a,b\nx,CCO,1,\n\ny,C1CC,0,2\nz,,1,1\nw,CC,1,2,3\n,CN,NA,4\n';
    const found = await open(text, records);
    expect(found.map(({ data, metadata }) => [metadata.id, data.smiles, ...data.y])).toEqual([
      ['x', 'CCO', 1, NaN],
      ['y', 'C1CC', 0, 2],
      ['z', '', 1, 1],
      ['', '', NaN, NaN],
      ['CN', 'CN', NaN, 4],
    ]);
    // GetMorganGenerator(radius=2, fpSize=2048) in Python.
    expect([...found[0].data.fingerprint.keys()].filter((bit) => found[0].data.fingerprint[bit])).toEqual([
      80, 222, 294, 807, 1057, 1410,
    ]);
    expect([...(await open(text, ({ dataset, job }) => dataset.unreadable(job)))]).toEqual([
      [1, 'line 4: a ring is opened and never closed'],
      [2, 'line 5: the structure is missing'],
      [3, 'line 6 has 5 fields, and the table has 4 columns'],
    ]);
  });

  it('is refused when no column holds structures', async () => {
    await expect(open('a,b\nfoo,1\nbar,2\n', records, { kind: 'molecules' })).rejects.toThrow('--smiles-column');
  });
});

it('groups molecules with no ring by structure, or all together', async () => {
  const text = list('CCO', 'Cc1ccccc1', 'OCC', 'CCN', 'Oc1ccccc1', 'c1ccncc1', 'C1CC');
  const groups = async (options: object): Promise<number[]> => [
    ...(await open(text, (context) => scaffoldsOf(context, options))),
  ];
  expect(await groups({})).toEqual([0, 1, 0, 2, 1, 3, -1]);
  expect(await groups({ acyclic: 'together' })).toEqual([0, 1, 0, 0, 1, 2, -1]);
  expect(await groups({ genericScaffolds: true })).toEqual([0, 1, 0, 2, 1, 1, -1]);
});

it('counts stereoisomers and salts as one compound', async () => {
  const text = list('C[C@H](N)O', 'C[C@@H](N)O', 'N[C@@H](C)[OH:1]', 'C[C@H](N)O.Cl', 'CCC', 'X', 'X');
  const duplicates = async (context: Context<MoleculeDataset>): Promise<number[]> => [
    ...(await (await tanimotoSimilarity(context)).duplicates(context.job)),
  ];
  expect(await open(text, duplicates)).toEqual([0, 0, 0, 0, -1, -1, -1]);
  expect(await open(text, duplicates, { parent: true })).toEqual([0, 0, 0, 0, -1, -1, -1]);
});

it('searches by SMILES where it can, and by SMARTS otherwise', async () => {
  const search = (pattern: string) =>
    open(list('Oc1ccccc1', 'COC', 'ClC1CCCCC1', 'C1'), async ({ dataset, job }) => {
      const { mask, notation } = await findSubstructure(dataset, pattern, job);
      return `${mask.join('')} ${notation}`;
    });
  expect(await search('C1=CC=CC=C1')).toBe('1000 SMILES');
  expect(await search('[OH]')).toBe('1000 SMARTS');
  expect(await search('[O,Cl]')).toBe('1110 SMARTS');
  await expect(search('C(')).rejects.toThrow('neither SMILES nor SMARTS');
});

describe('an SDF', () => {
  const atom = (symbol: string): string =>
    `    0.0000    0.0000    0.0000 ${symbol}   0  0  0  0  0  0  0  0  0  0  0  0\n`;
  const molfile = (title: string, symbol: string, order = 1): string =>
    `${title}\n\n\n  2  1  0  0  0  0  0  0  0  0999 V2000\n${atom('C')}${atom(symbol)}  1  2  ${order}  0\nM  END\n`;
  const sdf = [
    `${molfile('méthanol', 'O')}> <pKa>\n15.5\n\n> 25 <note> (MD-1)\n>first\nsecond\n\n`,
    `${molfile('', 'N')}> <pKa>\n>40\n\n`,
    `${molfile('broken', 'F', 3)}>  <pKa>  (3)\n1\n\n`,
  ]
    .map((record) => `${record}$$$$\n`)
    .join('');

  it.each([
    ['as it is', sdf],
    ['gzipped', gzipSync(sdf)],
    ['with CRLF', sdf.replaceAll('\n', '\r\n')],
    ['in UTF-16', Buffer.from(`\uFEFF${sdf}`, 'utf16le')],
    ['in a code page', Buffer.from(sdf, 'latin1')],
  ])('is read %s', async (_, content) => {
    const found = await open(content, records);
    expect(
      found.map(({ data, metadata }) => [
        metadata.id,
        data.smiles,
        data.y[0],
        metadata.columns.note,
        metadata.unreadable,
      ]),
    ).toEqual([
      ['méthanol', 'CO', 15.5, '>first\nsecond', null],
      ['CN', 'CN', NaN, null, null],
      ['broken', '', 1, null, 'line 29: atom 2 (F) has valence 3, which is too high'],
    ]);
  });

  it('may be a lone molfile', async () => {
    expect((await open(molfile('one', 'S'), records)).map(({ data }) => data.smiles)).toEqual(['CS']);
  });

  it.each(['\n\n', '\n', ''])('may end in %j, without its last $$$$', async (end) => {
    const text = `${molfile('a', 'O')}> <pKa>\n15.5\n\n$$$$\n${molfile('b', 'S')}> <pKa>\n10.4${end}`;
    await open(text, async (context) => {
      expect((await records(context)).map(({ data }) => [data.smiles, data.y[0].toFixed(1)])).toEqual([
        ['CO', '15.5'],
        ['CS', '10.4'],
      ]);
      expect(context.dataset.warnings).toEqual([expect.stringContaining('no closing $$$$')]);
      expect([...context.dataset.file.write(Uint32Array.of(1))].join('')).toMatch(/\n10\.4\n\n\$\$\$\$\n$/);
    });
    await expect(open(text.replace(/\.4\n*$/, ''), records)).rejects.toThrow('cut short');
  });

  it('is refused when it is cut short', async () => {
    for (const end of [120, sdf.indexOf('15.5') + 2, sdf.lastIndexOf('(3)'), sdf.lastIndexOf('M  END')]) {
      await expect(open(sdf.slice(0, end), records)).rejects.toThrow('cut short');
    }
  });

  it('does not believe an absurd count of atoms', async () => {
    const claim =
      '\n\n\n  0  0  0     0  0            999 V3000\nM  V30 BEGIN CTAB\nM  V30 COUNTS 900000000 0 0 0 0\nM  END\n';
    expect((await open(claim, records))[0].metadata.unreadable).toMatch('more than');
  });

  it('refuses a molecule that is too large for RDKit', async () => {
    const chain = `\n\n\n600  0  0  0  0  0  0  0  0  0999 V2000\n${atom('C').repeat(600)}M  END\n`;
    expect((await open(chain, records))[0].metadata.unreadable).toMatch('more than 550');
  });

  it('survives mutation', async () => {
    const random = seededRandom(1);
    const below = (limit: number): number => Math.floor(random() * limit);
    let opened = 0;
    for (let trial = 0; trial < 300; trial++) {
      const bytes = Buffer.from(sdf);
      for (let left = 1 + below(4); left > 0; left--)
        bytes[below(bytes.length)] = trial % 2 ? below(256) : '019\n $*AR-'.charCodeAt(below(10));
      await open(bytes, records).then(
        () => opened++,
        (error: unknown) => expect(error).toBeInstanceOf(InputError),
      );
    }
    expect(opened).toBeGreaterThan(200);
  });
});
