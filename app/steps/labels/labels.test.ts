import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { afterAll, describe, expect, test } from 'vitest';
import { valueAt } from '../../dataset/column.ts';
import type { Context } from '../../dataset/kind.ts';
import { runOnce } from '../../document/document.ts';
import { openSource } from '../../index.ts';
import { recipeSchema } from '../../recipe/schema.ts';
import { packagePath } from '../../runtime/resources.ts';
import { estimateExport } from '../bundle/preview.ts';
import { settledRecipe } from '../bundle/settle.ts';
import { splitOf } from '../split/split.ts';
import { numberedClasses } from './task.ts';

const folder = mkdtempSync(join(tmpdir(), 'labels-'));
afterAll(() => rmSync(folder, { recursive: true }));

const ROWS = 12;
type Cell = string | number;
type Columns = Record<string, Cell[] | ((row: number) => Cell)>;

/** Lists are cycled through. */
function csv(columns: Columns, after = '') {
  const cell = (given: Columns[string], row: number) =>
    given instanceof Function ? given(row) : given[row % given.length];
  const rows = Array.from({ length: ROWS }, (_, row) => Object.values(columns).map((given) => cell(given, row)));
  return `${[Object.keys(columns), ...rows].join('\n')}\n${after}`;
}

function file(content: string | Uint8Array, name = 'a.csv') {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const smiles = (row: number) => `${'C'.repeat(row + 1)}O`;
const measured = (row: number) => 5.25 + ((row * 7) % ROWS) / 4;

function run<T>(
  content: string | Uint8Array,
  work: (context: Context) => Promise<T>,
  { source, ...rest }: Record<string, object> = {},
) {
  return runOnce(recipeSchema.parse({ source: { path: file(content), ...source }, ...rest }), work);
}

const described = (content: string | Uint8Array, source = {}) =>
  run(content, async ({ dataset }) => dataset, { source });

const firstOf = (content: string, name: string, source = {}) =>
  run(
    content,
    async ({ dataset, job }) => {
      const column = await dataset.column(name, job);
      const bounds = 'bounds' in column ? column.bounds : undefined;
      return { values: [0, 1, 2].map((row) => valueAt(column, row)), bounds: bounds && [...bounds.slice(0, 3)] };
    },
    { source },
  );

describe('guessed labels', () => {
  const shuffled = (row: number) => (row * 5) % ROWS;
  test.each<[string, Columns[string]]>([
    ['', (row) => row % 6],
    ['Unnamed: 0.1', shuffled],
    ['level_0', shuffled],
    ['X', (row) => 3 * shuffled(row)],
    ['...1', shuffled],
    ['n', (row) => 1 + shuffled(row)],
    ['registry', (row) => 4000 + row * row],
    ['molregno', [7, 3]],
    ['orig_idx', [7, 3]],
    ['Cmpd #', [7, 3]],
    ['Compound Key', [7, 3]],
    ['BindingDB MonomerID', [7, 3]],
    ['ChEBI ID of Ligand', [7, 3]],
    ['PMID', [7, 3]],
    ['Document Year', [98, 99]],
    ['published', [1998, 2020]],
    ['cv_fold', [0, 1, 2]],
    ['is_train', ['true', 'false']],
    ['Potential Duplicate', [0, 1]],
    ['pH', [7.4, 6]],
    ['activity_comment', ['weak', 'not done']],
    ['Ki', ['', 'NA']],
  ])('never include "%s"', async (name, values) => {
    expect((await described(csv({ [name]: values, smiles, pIC50: measured }))).labels).toEqual(['pIC50']);
  });

  test.each<[string, Columns[string]]>([
    ['fold_change', measured],
    ['half_life_years', measured],
    ['ID50', measured],
    ['AID_1851', [0, 1]],
    ['bp', (row) => 40 + row * row],
    ['acid', [0, 1]],
    ['5 year survival', [0, 1]],
    ['IC50_nM', (row) => 1990 + row],
    ['score', (row) => row],
    ['metabolites', (row) => row % 6],
    ['pH', measured],
  ])('include "%s"', async (name, values) => {
    expect((await described(csv({ smiles, [name]: values }))).labels).toEqual([name]);
  });

  test('rows of units and totals have no say in a type, or in the classes', async () => {
    const sparse = (row: number) => (row < 3 ? measured(row) : '');
    const text = csv({ smiles, Potency: sparse, class: ['a', 'b'] }, ',nM,word\n,FLOAT,word\nTotal,3 of 12,all\n');
    const { labels, sizes } = await run(text, estimateExport);
    expect(labels).toEqual([
      { name: 'Potency', task: 'regression' },
      { name: 'class', task: 'classification', classes: ['a', 'b'] },
    ]);
    expect(sizes.dropped).toBe(3);
  });

  test('the same holds for sequences, and their censored values can be kept', async () => {
    const sequence = (row: number) => 'MKVLW'.repeat(row + 1);
    const text = csv({ sequence, y: [5, '>100', ...Array(10).fill('')], label: [''] }, ',nM,\nTotal,many,\n');
    expect(await firstOf(text, 'y', { bounds: 'keep' })).toEqual({ values: [5, 100, null], bounds: [0, 1, 0] });
    expect(await run(text, estimateExport)).toMatchObject({ labels: [{ name: 'y' }], sizes: { dropped: 2 } });
    const fasta = '>a y=5\nACGT\n>b y=<0.5\nACGA\n>c y=7\nACGG\n';
    expect(await firstOf(fasta, 'y', { bounds: 'keep' })).toEqual({ values: [5, 0.5, 7], bounds: [0, -1, 0] });
  });

  test("BindingDB's rows may have further chains and stray quotes, in a zip archive", async () => {
    const header = 'Ligand SMILES,Name,Ki (nM),Number of Protein Chains in Target (>1 implies),Chain,UniProt ID';
    const rows = [header, 'CCO,"a,1.5,1,MKV,P1', 'CCN,b,2.5,2,MKV,P1,MAA,P2', 'CCS,c,3.5,1,MKV,P1,MAA,P2,x'];
    const zipped = zipSync({ 'all.tsv': Buffer.from(`${rows.join('\n').replaceAll(',', '\t')}\n`) });
    await run(zipped, async ({ dataset, job }) => {
      expect(dataset.labels).toEqual(['Ki (nM)']);
      expect([...(await dataset.unreadable(job)).keys()]).toEqual([2]);
      expect(valueAt(await dataset.column('UniProt ID 2', job), 1)).toBe('P2');
    });
  });
});

test.each<[string, number[], boolean]>([
  ['y', [1, 1], true],
  ['y', [-1, 1], true],
  ['y', [1, 2, 3], true],
  ['y', [0, 100], true],
  ['y', [...Array(32).keys()], true],
  ['y', [...Array(33).keys()], false],
  ['label', [...Array(200).keys()], true],
  ['label', [0, 1, 2, 4], true],
  ['cell_type', [3, 17, 40], true],
  ['y', [2, 4, 8, 12, 24, 48], false],
  ['y', [5, 6, 7], false],
  ['y', [0.5, 1], false],
  ['time (h)', [1, 2, 3], false],
])('whether %s with the values %j has classes is %s', (name, values, expected) => {
  expect(numberedClasses(name, Float64Array.from([...values, ...values, NaN])) !== undefined).toBe(expected);
});

describe('a task', () => {
  const text = csv({ smiles, sign: [-1, 1], hours: [2, 4, 8], kind: ['Active', 'Inactive', 'Unsure'] });
  const labels = ['sign', 'hours', 'kind'];

  test.each([
    [undefined, ['classification', 'regression']],
    [{ sign: 'regression', HOURS: 'classification' }, ['regression', 'classification']],
  ])('is the same for the split and the bundle, given %j', async (tasks, expected) => {
    const [split, estimate] = await run(text, (context) => Promise.all([splitOf(context), estimateExport(context)]), {
      encoding: { labels: ['sign', 'hours'], tasks },
    });
    expect(estimate.labels?.map(({ task }) => task)).toEqual(expected);
    expect(split.labels.map(({ type }) => (type === 'classes' ? 'classification' : 'regression'))).toEqual(expected);
  });

  test('gives codes and a positive class only when asked, in the library too', async () => {
    const rowsOf = async (options: object) => {
      const source = await openSource(file(text), { kind: 'molecules', cache: false, labels, ...options });
      return Promise.all([0, 1, 2].map(async (row) => [...(await source.get(row)).data.y]));
    };
    expect(await rowsOf({})).toEqual([
      [-1, 2, 0],
      [1, 4, 1],
      [-1, 8, 2],
    ]);
    expect(await rowsOf({ tasks: { sign: 'classification' }, positive: { kind: 'Active' } })).toEqual([
      [0, 2, 1],
      [1, 4, 0],
      [0, 8, 0],
    ]);
  });

  test.each([
    [{ tasks: { kind: 'regression' } }, '"Active" is not a number'],
    [{ tasks: { nothing: 'regression' } }, 'has no column "nothing"'],
    [{ positive: { kind: 'active' } }, 'Its classes are Active, Inactive and Unsure'],
    [{ positive: { hours: '2' } }, 'is a measurement'],
  ])('%j is refused', async (options, message) => {
    await expect(run(text, estimateExport, { encoding: { labels, ...options } })).rejects.toThrow(message);
  });

  test('is saved with the other guesses, which give the same again', async () => {
    const chosen = { split: { method: 'scaffold' }, encoding: { labels: ['kind'] } };
    const [saved, split] = await run(
      text,
      (context) => Promise.all([settledRecipe(context), splitOf(context)]),
      chosen,
    );
    expect(saved).toMatchObject({
      source: { kind: 'molecules', smilesColumn: 'smiles' },
      split: { detectedLabels: ['sign', 'hours'] },
      encoding: { tasks: { kind: 'classification', sign: 'classification-as-is', hours: 'regression' } },
    });
    await runOnce(saved, async (context) => {
      context.dataset.labels = ['a later guess'];
      expect(await settledRecipe(context)).toEqual(saved);
      expect(await splitOf(context)).toEqual(split);
    });
  });
});

test('a measurement with many words in it is pointed out, and can be used', async () => {
  const text = csv({ smiles, IC50: (row) => (row % 3 ? measured(row) : 'NT') });
  expect((await described(text)).warnings).toEqual([expect.stringContaining('mixes numbers with words')]);
  const chosen = await run(text, estimateExport, { encoding: { labels: ['IC50'], tasks: { IC50: 'regression' } } });
  expect(chosen.warnings).toContainEqual(expect.stringContaining('counts as missing: "NT"'));
});

test("R's write.table is read, without its row names", async () => {
  const { labels, facts } = await described('"ID" "SMILES" "IC50"\n"1" "a" "CCO" 1.5\n"2" "b" "CCCN" 2.5\n');
  expect([labels, facts.smilesColumn, facts.idColumn]).toEqual([['IC50'], 'SMILES', 'ID']);
});

test('a split table may have mixed line ends and emptied rows', async () => {
  const assignment = file('index,id,split,reason\r\n0,CO,train,\n,,,\r\n1,CCO,test,\n', 'split.csv');
  expect((await run('smiles\nCO\nCCO\n', splitOf, { split: { assignment } })).sizes).toMatchObject({
    train: 1,
    test: 1,
  });
});

test("a table's options are refused for cells that have no side table", async () => {
  const path = packagePath('resources/samples/synthetic-cells.h5ad');
  await expect(openSource(path, { sheet: 'a', cache: false })).rejects.toThrow('--sheet does not apply');
});

test('a failed calculation or full-width digits leave a column numbers', async () => {
  expect((await firstOf(csv({ smiles, y: ['１．５', '#DIV/0!', '-inf'] }), 'y')).values).toEqual([1.5, null, null]);
});

describe('a censored value', () => {
  const relation = ["'='", "'>'", '<='];
  test.each<[string, Columns, string, number[]]>([
    ['inline', { IC50: [5, '> 1e2', '≤0.5'] }, 'IC50', [0, 1, -1]],
    ['with a decimal comma', { IC50: [5, '>100', '"<0,5"'] }, 'IC50', [0, 1, -1]],
    [
      "in ChEMBL's way",
      { 'Standard Relation': relation, MW: measured, 'Standard Value': [5, 100, 0.5] },
      'Standard Value',
      [0, 1, -1],
    ],
    ['by a qualifier after it', { IC50: [5, 100, 0.5], qualifier: relation, year: [2001] }, 'IC50', [0, 1, -1]],
    ['by its own of two', { Ki: measured, op: ['=', '', '>'], IC50: [5, 100, 0.5], op2: relation }, 'IC50', [0, 1, -1]],
    [
      'by a column named after it',
      { AC50_Qualifier: ['', 'gt', 'lt'], Hill: measured, AC50_uM: [5, 100, 0.5] },
      'AC50_uM',
      [0, 1, -1],
    ],
    ['as a negative logarithm', { relation, value: measured, pIC50: [5, 100, 0.5] }, 'pIC50', [0, -1, 1]],
    ['among stray words', { relation: [...relation, 'ND', 'ca.'], IC50: [5, 100, 0.5] }, 'IC50', [0, 1, -1]],
    [
      'beside its deviation',
      { IC50_nM: [5, 100, 0.5], IC50_std: measured, IC50_relation: relation },
      'IC50_nM',
      [0, 1, -1],
    ],
    ['beside a property', { IC50: [5, 100, 0.5], Qualifier: relation, logD: measured }, 'IC50', [0, 1, -1]],
    ['in another unit', { op: relation, 'Ki (nM)': measured, Ki_uM: [5, 100, 0.5] }, 'Ki_uM', [0, 1, -1]],
    ['with its concentration gone', { 'Standard Relation': relation, pIC50: [5, 100, 0.5] }, 'pIC50', [0, -1, 1]],
    ['by a relation of the logarithm itself', { pKi_relation: relation, pKi: [5, 100, 0.5] }, 'pKi', [0, 1, -1]],
  ])('%s is missing, or kept with its bound', async (_, columns, name, bounds) => {
    const text = csv({ smiles, ...columns });
    expect(await firstOf(text, name)).toEqual({ values: [5, null, null] });
    expect(await firstOf(text, name, { bounds: 'keep' })).toEqual({ values: [5, 100, 0.5], bounds });
    expect((await described(text)).warnings).toContainEqual(expect.stringMatching(`"${name}".*--bounds keep`));
  });

  test('never moves the split by being kept', async () => {
    const text = csv({ smiles, IC50: (row) => (row % 3 ? measured(row) : '>100') });
    const splitWith = (bounds: string) => run(text, splitOf, { source: { bounds }, split: { method: 'stratified' } });
    expect((await splitWith('keep')).split).toEqual((await splitWith('missing')).split);
  });

  test('is not what bands are', async () => {
    expect((await firstOf(csv({ smiles, age: ['<18', '>65'] }), 'age')).values).toEqual(['<18', '>65', '<18']);
  });
});

test('mixed units draw a warning until a filter keeps one', async () => {
  const text = csv({ smiles, 'Standard Value': measured, 'Standard Units': ['nM', 'ug.mL-1'] });
  const mixes = expect.stringContaining('mixes nM and ug.mL-1');
  expect((await run(text, estimateExport)).warnings).toContainEqual(mixes);
  const filters = [{ column: 'Standard Units', values: ['nM'] }];
  expect((await run(text, estimateExport, { filters })).warnings).not.toContainEqual(mixes);
});

describe('a side table of molecules', () => {
  const text = csv({ id: (row) => row, smiles, series: ['a', 'b'], logD: measured });
  const backwards = (row: number) => ROWS - 1 - row;
  test.each<[string, Columns, string?]>([
    [
      'ids, and not on row numbers',
      { '': (row) => row, ID: (row) => `${backwards(row)}.0`, Ki: (row) => backwards(row) % 2 },
    ],
    ['ids of another name', { '': (row) => row, compound: backwards, Ki: (row) => backwards(row) % 2 }],
    ['structures', { structure: (row) => smiles(backwards(row)), Ki: (row) => backwards(row) % 2 }],
    ['a column that both have', { series: ['b', 'a'], Ki: [1, 0] }, 'series'],
  ])('is joined on %s, and gives the labels', async (_, columns, sideColumn) => {
    const source = { sideTable: file(csv(columns), 'side.csv'), sideColumn };
    expect((await firstOf(text, 'Ki', source)).values).toEqual([0, 1, 0]);
    expect((await described(text, source)).labels).toEqual(['Ki']);
  });

  test('replaces no column', async () => {
    const source = { sideTable: file('id,logD\n1,9.5\nTotal,many\n', 'side.csv') };
    expect((await firstOf(text, 'logD.1', source)).values).toEqual([null, 9.5, null]);
    expect((await firstOf(text, 'logD', source)).values).toEqual([5.25, 7, 5.75]);
  });
});

test('a split table still imports when the ids come from another column, and not when the records differ', async () => {
  const text = csv({ PUBCHEM_RESULT_TAG: (row) => row + 1, PUBCHEM_SID: (row) => 500 + row, smiles });
  const importing = (id: (row: number) => string) => {
    const table = csv({ index: (row) => row, id, split: ['train', 'test'], reason: [''] });
    return run(text, splitOf, { split: { assignment: file(table, 'split.csv') } });
  };
  expect((await importing(smiles)).sizes).toMatchObject({ train: 6, test: 6 });
  await expect(importing((row) => smiles(row + 1))).rejects.toThrow('index 0 is "CCO"');
});

test.each<[string | Uint8Array, string]>([
  ['name,inchi\nwater,InChI=1S/H2O/h1H2\n', 'no column is named like "smiles" or "sequence"'],
  ['smiles,y\nCCO,1\nC\0N,2\n', 'control character on line 3'],
  [Buffer.from('BZh91AY&SY\0\0'), 'packed with bzip2'],
  ['<!DOCTYPE html>\n<title>Not found</title>', 'is a web page'],
  [zipSync({ 'a.sdf': Buffer.from('x') }), 'a zip archive of a.sdf'],
])('a file with nothing to read says why: %#', async (content, message) => {
  await expect(described(content)).rejects.toThrow(message);
});
