import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import { expect } from 'vitest';
import { OpenDocument } from '../../app/document/document.ts';
import { posixTest, scratchFolder } from '../../app/runtime/files/scratch.testing.ts';
import { Job } from '../../app/runtime/job.ts';
import { answer } from './answer.ts';

posixTest("a path that begins like a MoleculeNet set's name is confined like any other", async () => {
  const at = scratchFolder();
  mkdirSync(at('served'));
  for (const path of [at('served', 'a.fa'), at('b.fa')]) writeFileSync(path, '>a\nACGT\n');
  const opened = new OpenDocument();
  const writeTable = (path: string, out: string) =>
    answer(
      { type: 'query', id: 0, document: 'a', name: 'split.writeTable', recipe: { source: { path } }, input: { out } },
      opened,
      new Job(),
      { root: at('served'), also: [] },
    );
  const outside = (name: string) => `molnet:/${'../'.repeat(40)}${relative('/', at(name))}`;

  await expect(writeTable('a.fa', outside('split.csv'))).rejects.toThrow('is outside');
  expect(existsSync(at('split.csv'))).toBe(false);
  await expect(writeTable(outside('b.fa'), 'split.csv')).rejects.toThrow('is outside');
  await expect(writeTable('molnet:nothing', 'split.csv')).rejects.toThrow('has no set "nothing"');
  await writeTable('a.fa', 'molnet:split');
  expect(existsSync(at('served', 'molnet:split'))).toBe(true);
  await opened.close();
});

posixTest('so is a link in a folder, whether that is one source or holds several', async () => {
  const at = scratchFolder();
  for (const name of ['10x', 'many']) mkdirSync(at('served', name), { recursive: true });
  writeFileSync(at('served/10x/matrix.mtx'), '%%MatrixMarket matrix coordinate integer general\n1 1 1\n1 1 5\n');
  writeFileSync(at('served/10x/genes.tsv'), 'id\tsymbol\n');
  writeFileSync(at('private'), 'words\n');
  for (const name of ['10x/barcodes.tsv', 'many/a.fa']) symlinkSync(at('private'), at('served', name));
  const opened = new OpenDocument();
  const ask = (request: object) =>
    answer({ id: 0, ...request } as never, opened, new Job(), { root: at('served'), also: [] });

  for (const path of ['10x', '10x/matrix.mtx']) {
    const request = { type: 'query', name: 'dataset.ids', recipe: { source: { path } }, input: { records: [0] } };
    await expect(ask(request)).rejects.toThrow('barcodes.tsv is outside');
  }
  await expect(ask({ type: 'action', name: 'studio.sources', input: { paths: ['many'] } })).rejects.toThrow(
    'a.fa is outside',
  );
  await opened.close();
});
