import { mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, relative } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sourceOfPaths } from '../dataset/several/names.ts';
import { exportBundle, type OpenOptions, openSource, splitSource, writeH5ad } from '../index.ts';
import { saveProject } from '../recipe/project/file.ts';
import { readSavedRecipe } from '../recipe/saved.ts';
import { recipeSchema } from '../recipe/schema.ts';
import { posixTest, scratchFolder } from '../runtime/files/scratch.testing.ts';
import { Job } from '../runtime/job.ts';
import { runOnce } from './document.ts';
import { findSources } from './sources.ts';

type Files = Record<string, string | Uint8Array>;

function write(files: Files) {
  const at = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  }
  return { at, paths: Object.keys(files).map((name) => at(name)) };
}

async function open(files: Files, options: OpenOptions = {}) {
  const source = await openSource(write(files).paths, { cache: false, ...options });
  onTestFinished(() => source.close());
  return source;
}

const DNA = '>a\nACGTACGTTGCAAGCTAGCTAGGATCGA\n';
const PROTEIN = '>p\nMKLVEFPQLLIEEWFPQMKLVEFPQ\n';
const sam = (header: string, ...reads: string[]) =>
  `${header}\n${reads.map((read) => `${read}\t0\tc\t1\t60\t4M\t*\t0\t0\tACGT\tIIII\tRG:Z:1\n`).join('')}`;
const fastq = (...names: string[]) => names.map((name) => `@${name}\nACGTAC\n+\nIIIIII\n`).join('');
const sdf = (title: string) =>
  `${title}\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n    0.0000    0.0000    0.0000 O   0  0\nM  END\n> <y>\n7\n\n$$$$\n`;

describe('files that disagree get an error that names both', () => {
  test.each<[Files, string]>([
    [{ 'a.fa': DNA, 'b.csv': 'smiles\nCCO\n' }, 'a.fa holds sequences, but b.csv holds molecules'],
    [{ 'x/a.fa': DNA, 'y/a.fa': PROTEIN }, 'x/a.fa holds DNA or RNA, but y/a.fa holds proteins'],
    [{ 'a.fa': DNA, 'b.fq': fastq('r') }, 'a.fa is FASTA, but b.fq is FASTQ'],
    [
      { 'a.csv': 'smiles,y\nCCO,1\nCCN,0\n', 'b.csv': 'smiles,y\nCCC,active\n' },
      'a.csv has numbers in the column "y", but b.csv has words',
    ],
    [
      { 'a.csv': 'smiles,y\nCCO,1\n', 'b.csv': 'smiles,y\nCCC,True\n' },
      'a.csv has numbers in the column "y", but b.csv has true and false',
    ],
    [
      { 'a.csv': 'smiles,y\nCCO,1.5\n', 'b.csv': 'smiles;y\nCCC;2,5\n' },
      'a.csv writes "y" with a decimal point, but b.csv writes "y" with a decimal comma',
    ],
    [
      { 'a.sam': sam('@SQ\tSN:c\tLN:100', 'r'), 'b.sam': sam('@SQ\tSN:c\tLN:200', 'r') },
      'a.sam was aligned to a c of 100 bases, but b.sam to one of 200',
    ],
    [
      { 'a.sam': sam('@SQ\tSN:c\tLN:9\tM5:aa', 'r'), 'b.sam': sam('@SQ\tSN:c\tLN:9\tM5:bb', 'r') },
      'a.sam was aligned to a c with the MD5 aa, but b.sam to one with bb',
    ],
    [
      { 'a.sam': sam('@SQ\tSN:c\tLN:9\n@SQ\tSN:d\tLN:9'), 'b.sam': sam('@SQ\tSN:d\tLN:9\n@SQ\tSN:c\tLN:9') },
      'a.sam has c as its contig 1, but b.sam has d',
    ],
  ])('%#', (files, message) => expect(open(files)).rejects.toThrow(message));

  posixTest('and so does one that is named twice', async () => {
    const { at } = write({ 'a.fa': DNA });
    symlinkSync('a.fa', at('b.fa'));
    await expect(openSource([at('a.fa'), at('a.fa')])).rejects.toThrow('a.fa is named twice');
    await expect(openSource([at('a.fa'), at('b.fa')])).rejects.toThrow('a.fa again');
  });
});

describe('tables', () => {
  test('columns are joined by name, whatever their order and case, and say what is missing', async () => {
    const source = await open({
      'a.csv': 'smiles,y,file\nCCO,1.5,one\nCCN,>9,two\n',
      'b.tsv': 'note\tY\tSMILES\nx\tNA\tCCC\n',
      'c.csv': 'mol,y\nc1ccccc1,3\nC1CC,4\nCCCO,5\n',
    });
    expect(source.columns.map(({ name }) => name)).toEqual(['file', 'smiles', 'y', 'file_1', 'note']);
    expect(await source.column('file')).toEqual(['a.csv', 'a.csv', 'b.tsv', 'c.csv', 'c.csv', 'c.csv']);
    expect(await source.column('file_1')).toEqual(['one', 'two', null, null, null, null]);
    expect(await source.column('smiles')).toEqual(['CCO', 'CCN', 'CCC', 'c1ccccc1', 'C1CC', 'CCCO']);
    expect(await source.column('y')).toEqual([1.5, null, null, 3, 4, 5]);
    expect((await source.get(2)).metadata).toMatchObject({ index: 2, file: 'b.tsv' });
    expect((await source.unreadable())[0].reason).toMatch(/^line 3 of c.csv: /);
    const said = source.warnings.join('\n');
    expect(said).toContain('">9" (line 3 of a.csv)');
    expect(said).toContain('The column "mol" of c.csv is read as "smiles"');
    expect(said).toContain('"note" (not in a.csv + c.csv)');
  });

  test('a MoleculeNet set is no longer that set once a file is added', async () => {
    const set = { 'BBBP.csv': 'num,name,p_np,smiles\n1,a,1,CCO\n' };
    expect((await open(set)).facts.molnet).toBe('bbbp');
    expect((await open({ ...set, 'mine.csv': 'smiles\nCCN\n' })).facts.molnet).toBeUndefined();
  });

  test('a column of structures that no file has is refused', async () => {
    const files = { 'a.csv': 'smiles\nCCO\n', 'b.csv': 'smiles\nCCN\n' };
    await expect(open(files, { smilesColumn: 'mol' })).rejects.toThrow('has no column "mol"');
  });

  test('an SDF joins a table, and SDF files give native output', async () => {
    const { at } = write({ 'a.csv': 'smiles,y\nCCO,1\n', 'b.sdf': sdf('one'), 'c.sdf': sdf('two') });
    const source = await openSource([at('b.sdf'), at('a.csv')], { kind: 'molecules', cache: false });
    expect((await source.take([1, 0])).map(({ data }) => [data.smiles, ...data.y])).toEqual([
      ['CCO', 1],
      ['O', 7],
    ]);
    const native = (out: string, ...names: string[]) =>
      exportBundle(
        {
          source: sourceOfPaths(names.map((name) => at(name))),
          split: { fractions: [1, 0] },
          encoding: { format: 'native' },
        },
        { out: at(out), cache: false },
      );
    await native('both', 'b.sdf', 'c.sdf');
    expect(readFileSync(at('both/train.sdf'), 'utf8')).toBe(sdf('one') + sdf('two'));
    await expect(native('mixed', 'a.csv', 'b.sdf')).rejects.toThrow('b.sdf is an SDF and a.csv a table');
  });

  test('row numbers that start again in each file are no label', async () => {
    const rows = (count: number) => Array.from({ length: count }, (_, i) => `CCO,${i + 1},${i % 2}\n`).join('');
    const source = await open({ 'a.csv': `smiles,n,p\n${rows(80)}`, 'b.csv': `smiles,n,p\n${rows(10)}` });
    expect(source.labels).toEqual(['p']);
  });
});

describe('sequences', () => {
  test('any number of plain and packed files is read, also where one lacks its last line end', async () => {
    const residues = Array.from({ length: 60 }, (_, i) => 'ACGT'.repeat(i % 3 ? i + 1 : 5000) + 'ACGT'[i % 4]);
    const files = residues.map((text, i) => [`${i}.fa`, i % 2 ? gzipSync(`>s${i}\n${text}`) : `>s${i}\n${text}`]);
    const source = await open(Object.fromEntries(files));
    const records = await source.take([...residues.keys()].reverse());
    expect(records.map(({ data }) => (data as { residues: string }).residues)).toEqual(residues.reverse());
  });

  test('windows know their file', async () => {
    const source = await open({ 'a.fa': '>a\nACGTAC\n', 'b.fa': '>b\nAC\n', 'c.fa': '>c\nACGTACGTA\n' }, { window: 3 });
    expect(await source.column('file')).toEqual(['a.fa', 'a.fa', 'c.fa', 'c.fa', 'c.fa']);
  });

  test('R1 and R2 stay together, and go back to two files in one order', async () => {
    const names = Array.from({ length: 40 }, (_, i) => `read${i}`);
    const { at, paths } = write({
      's_R1_001.fastq': fastq(...names.map((name) => `${name} 1:N:0:1`)),
      's_R2_001.fastq': fastq(
        ...names
          .slice(1)
          .reverse()
          .map((name) => `${name} 2:N:0:1`),
      ),
    });
    const source = sourceOfPaths(paths);
    await exportBundle(
      { source, split: { fractions: [0.5, 0.5] }, encoding: { format: 'native' } },
      { out: at('out'), cache: false },
    );
    const namesIn = (file: string) => readFileSync(at('out', file), 'utf8').match(/(?<=@)\w+/g) ?? [];
    const [train, test] = ['train', 'test'].map((split) => namesIn(`${split}.R1.fastq`));
    expect([namesIn('train.R2.fastq'), namesIn('test.R2.fastq')]).toEqual([train, test]);
    expect([...train, ...test].sort()).toEqual(names.slice(1).sort());
    expect(
      readdirSync(at('out'))
        .filter((name) => name.includes('single'))
        .map(namesIn),
    ).toEqual([['read0']]);
  });

  test('samples that number their reads alike keep their own mates, and each is one group', async () => {
    const reads = (bases: string) => Array.from({ length: 10 }, (_, i) => `@read${i}\n${bases}\n+\nII\n`).join('');
    const { at, paths } = write({
      'a_R1.fq': reads('AA'),
      'b_R2.fq': reads('CG'),
      'a_R2.fq': reads('AG'),
      'b_R1.fq': reads('CA'),
    });
    const exported = (out: string, split: object) =>
      exportBundle(
        { source: sourceOfPaths(paths), split, encoding: { format: 'native' } },
        { out: at(out), cache: false },
      );
    const basesIn = (file: string) =>
      readFileSync(at(file), 'utf8')
        .match(/^[ACG]{2}$/gm)
        ?.join('');
    await exported('all', { fractions: [1, 0] });
    expect(basesIn('all/train.R1.fastq')).toBe('AA'.repeat(10) + 'CA'.repeat(10));
    expect(basesIn('all/train.R2.fastq')).toBe('AG'.repeat(10) + 'CG'.repeat(10));
    const { sizes } = await exported('apart', { groupBy: 'file', fractions: [0.5, 0.5] });
    expect(sizes).toEqual({ train: 20, valid: 0, test: 20, dropped: 0 });
  });

  test('two ends whose names do not pair are pointed out', async () => {
    const source = await open({ 'a_1.fq': fastq('x', 'y'), 'a_2.fq': fastq('x', 'z') });
    expect(source.warnings.join()).toContain('no mate was found by name for 1 read');
  });

  test('FASTA files that number their records alike are mates only if they are named as two ends', async () => {
    const text = Array.from({ length: 9 }, (_, i) => DNA.replace('a', `seq${i}`)).join('');
    expect((await open({ 'train.fa': text, 'test.fa': text })).facts.mates).toBeUndefined();
    expect((await open({ 'a_R1.fa': text, 'a_R2.fa': text })).facts.mates).toBe('18 reads of 9 molecules');
  });
});

test("one read group's id can be two samples, whose reads are then no mates, and which no one BAM can hold", async () => {
  const of = (sample: string) => sam(`@SQ\tSN:c\tLN:100\n@RG\tID:1\tSM:${sample}`, 'r1', 'r2');
  const { at, paths } = write({ 'a.sam': of('x'), 'b.sam': of('y') });
  const source = await openSource(paths, { cache: false });
  onTestFinished(() => source.close());
  expect(await source.column('sample')).toEqual(['x', 'x', 'y', 'y']);
  expect(await source.column('read_group')).toEqual(['1 (x)', '1 (x)', '1 (y)', '1 (y)']);
  const { train, test } = await splitSource(source as never, { groupBy: 'file', fractions: [0.5, 0.5] });
  expect([train.length, test.length]).toEqual([2, 2]);
  await expect(
    exportBundle({ source: sourceOfPaths(paths), encoding: { format: 'native' } }, { out: at('out'), cache: false }),
  ).rejects.toThrow('a.sam gives the read group "1" to x, but b.sam gives the read group "1" to y');
});

test.each([
  ['csv', 'smiles\nCCO\nCCN\n'],
  ['fa', DNA + DNA.replace('a', 'b')],
])('a sample sheet is joined to %s files by their names', async (ending, text) => {
  const { at, paths } = write({
    [`x.${ending}`]: text,
    [`y.${ending}`]: text,
    'sheet.csv': `file,site\ny,north\nx.${ending},south\n`,
  });
  for (const sideColumn of [undefined, 'file']) {
    const source = await openSource(paths.slice(0, 2), { sideTable: at('sheet.csv'), sideColumn, cache: false });
    expect(await source.column('site')).toEqual(['south', 'south', 'north', 'north']);
    await source.close();
  }
});

test('groups of files cannot cross a split by files, so that gets no verdict', async () => {
  const at = scratchFolder();
  const paths = [at('train.h5ad'), at('test.h5ad')];
  const X = { shape: [2, 1] as [number, number], data: Float32Array.of(1, 2) };
  for (const path of paths) await writeH5ad(path, { X, obs: { file: ['one', 'two'] } });
  const source = await openSource(paths, { kind: 'cells', cache: false });
  onTestFinished(() => source.close());
  expect(source.warnings.join()).toContain('Their own column of that name is "file_1"');
  expect((await splitSource(source, { clean: true, groupBy: 'file' })).verdict?.outcome).toBe('withheld');
  expect((await splitSource(source, { clean: true, groupBy: 'file_1' })).dropped).toHaveLength(2);
  const { warnings } = await splitSource(source, { fileSplits: ['test', 'train'] });
  expect(warnings.join()).toContain('train.h5ad is taken for test, though its name says train');
});

describe('a folder', () => {
  const taken = async (names: string[], others: string[] = []) => {
    const { at } = write(Object.fromEntries(names.map((name) => [name, 'x'])));
    const { paths, notices } = await findSources(
      [at()],
      others.map((name) => at(name)),
    );
    return [paths.map((path) => relative(at(), path).replaceAll('\\', '/')), notices[0].split(' Left out: ')[1]];
  };

  test.each([
    [['s10.bam', 's2.bam', 's2.bam.bai', 'README.md', '.hidden.bam'], ['s2.bam', 's10.bam'], 'README.md.'],
    [['a.h5ad', 'samples.csv', 'old/b.h5ad'], ['a.h5ad'], 'old and samples.csv.'],
    [['train/x.csv.gz', 'test/x.csv'], ['test/x.csv', 'train/x.csv.gz'], undefined],
    [['a.zarr/zarr.json', 'b/matrix.mtx.gz', 'b/barcodes.tsv.gz'], ['a.zarr', 'b'], undefined],
  ])('of %j gives %j', async (names, paths, left) => expect(await taken(names)).toEqual([paths, left]));

  test('does not give the reference, and says so if it has no data', async () => {
    expect(await taken(['a.bam', 'g.fa'], ['g.fa'])).toEqual([['a.bam'], undefined]);
    await expect(taken(['notes.txt'])).rejects.toThrow('no name in it ends as those of data files do');
    await expect(taken(['manifest.json'])).rejects.toThrow('is a bundle');
  });
});

describe('what is saved finds its files again', () => {
  const files = { 'data/x/a.fa': DNA, 'data/y/a.fa': DNA.replace('a', 'b'), 'data/c.fa': DNA.replace('a', 'c') };
  const pathsIn = async (saved: string, ...hints: string[]) => {
    const { path, morePaths = [] } = (await readSavedRecipe(saved, hints, new Job())).recipe.source;
    return [path, ...morePaths];
  };

  test('a manifest lists each, and they can move', async () => {
    const { at, paths } = write(files);
    await exportBundle({ source: sourceOfPaths(paths) }, { out: at('deep/bundle'), cache: false });
    const { source, inputs, recipe } = JSON.parse(readFileSync(at('deep/bundle/manifest.json'), 'utf8'));
    expect([source, ...inputs].map(({ name }) => name)).toEqual(['x/a.fa', 'y/a.fa', 'c.fa']);
    expect(recipe.source).toMatchObject({ path: 'x/a.fa', morePaths: ['y/a.fa', 'c.fa'] });
    expect(await pathsIn(at('deep/bundle'), at('data'))).toEqual(paths);
    expect(await pathsIn(at('deep/bundle'), ...[...paths].reverse())).toEqual(paths);
    writeFileSync(paths[1], DNA.replace('a', 'z'));
    await expect(pathsIn(at('deep/bundle'), at('data'))).rejects.toThrow(
      'is not the y/a.fa that the recipe was made from',
    );
  });

  test('a project notices a change to any', async () => {
    const { at, paths } = write(files);
    await runOnce(recipeSchema.parse({ source: sourceOfPaths(paths) }), (context) =>
      saveProject(context, at('p.aliquot'), { candidates: [] }),
    );
    expect(await pathsIn(at('p.aliquot'))).toEqual(paths);
    renameSync(at('data'), at('moved'));
    const moved = await pathsIn(at('p.aliquot'), at('moved'));
    expect(moved.map((path) => basename(dirname(path)))).toEqual(['x', 'y', 'moved']);
    writeFileSync(moved[2], DNA.replace('a', 'z'));
    await expect(pathsIn(at('p.aliquot'), at('moved'))).rejects.toThrow('has changed since p.aliquot was saved');
  });
});
