import {
  appendFileSync,
  chmodSync,
  cpSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runOnce } from '../../../document/document.ts';
import { exportBundle, type ExportOptions } from '../../../library/export.ts';
import { recipeSchema } from '../../../recipe/schema.ts';
import { posixTest, scratchFolder } from '../../../runtime/files/scratch.testing.ts';
import { writeWorkflow } from '../cluster/workflow.ts';
import { openBundle } from '../reading/reader.ts';
import { verifyBundle } from '../reading/verify.ts';
import { claim } from './claim.ts';

const FASTA = Array.from({ length: 10 }, (_, i) => `>g${i}\n${'ACGT'.repeat(i + 1)}\n`).join('');

function setUp(format: 'bundle' | 'native' = 'bundle') {
  const at = scratchFolder();
  writeFileSync(at('a.fa'), FASTA);
  utimesSync(at('a.fa'), 1, 1);
  const write = (options: Partial<ExportOptions> = {}, path = at('a.fa')) =>
    exportBundle(
      { source: { path, fai: false }, encoding: { format } },
      { out: at('out'), cache: false, force: true, ...options },
    );
  return { at, write };
}

describe.each([
  ['bundle', 'README.md', 'Writing shards'],
  ['native', 'train.fasta', 'Writing sequences'],
] as const)('an export as %s', (format, file, writing) => {
  test('is replaced with the litter of file managers, and not with an edit or a file of the user', async () => {
    const { at, write } = setUp(format);
    await write();
    for (const folder of format === 'bundle' ? ['.', 'train'] : ['.']) {
      for (const name of ['.DS_Store', `._${file}`, 'desktop.ini', 'Thumbs.db'])
        writeFileSync(at('out', folder, name), 'x');
      mkdirSync(at('out', folder, '.ipynb_checkpoints'));
    }
    if (format === 'bundle') expect(await verifyBundle(at('out'))).toMatchObject({ ok: true });
    await expect(write({ force: false })).rejects.toThrow('--force');
    await write();

    writeFileSync(at('out', 'fold0.fasta'), FASTA);
    await expect(write()).rejects.toThrow('holds fold0.fasta, which no export wrote');
    rmSync(at('out', 'fold0.fasta'));
    appendFileSync(at('out', file), 'mine');
    await expect(write()).rejects.toThrow(`holds ${file}, changed since the export`);
    expect(readdirSync(at()).sort()).toEqual(['a.fa', 'out']);
  });

  test("leaves a user's own train and test files, before it opens the source", async () => {
    const { at, write } = setUp(format);
    mkdirSync(at('out'));
    for (const name of ['train.fasta', 'test.fasta']) writeFileSync(at('out', name), FASTA);
    await expect(write({}, at('absent.fa'))).rejects.toThrow(/no export has marked.*earlier release/);
  });

  test('outlives chmod and ln of its source, and not a write that keeps the size and mtime', async () => {
    const { at, write } = setUp(format);
    let links = 0;
    const meanwhile = (change: () => void) => write({ onProgress: ({ stage }) => stage === writing && change() });
    await meanwhile(() => {
      chmodSync(at('a.fa'), 0o600);
      linkSync(at('a.fa'), at(`link${links++}`));
    });
    expect(links).toBeGreaterThan(0);
    const before = readFileSync(at('out', file));
    const rewrite = () => {
      writeFileSync(at('a.fa'), FASTA.replaceAll('AC', 'CA'));
      utimesSync(at('a.fa'), 1, 1);
    };
    await expect(meanwhile(rewrite)).rejects.toThrow('a.fa changed while it was being read');
    expect(readFileSync(at('out', file))).toEqual(before);
    expect(readdirSync(at()).filter((name) => name.startsWith('.'))).toEqual([]);
  });

  posixTest('is written through a link, which stays', async () => {
    const { at, write } = setUp(format);
    symlinkSync('elsewhere', at('out'));
    symlinkSync('a.fa', at('source'));
    for (let round = 0; round < 2; round++) await write({}, at('source'));
    expect(lstatSync(at('out')).isSymbolicLink()).toBe(true);
    expect(readdirSync(at('elsewhere'))).toContain(file);
  });
});

posixTest('an earlier export that holds the source under another name stays', async () => {
  const { at, write } = setUp('native');
  await write();
  linkSync(at('out', 'train.fasta'), at('hard.fa'));
  symlinkSync(at('out', 'test.fasta'), at('soft.fa'));
  for (const name of ['hard.fa', 'soft.fa'])
    await expect(write({}, at(name))).rejects.toThrow('a source is never replaced');
});

posixTest('a bundle of links is read, and a link to nothing is called that', async () => {
  const { at, write } = setUp();
  await write();
  mkdirSync(at('links'));
  for (const name of readdirSync(at('out'))) symlinkSync(at('out', name), at('links', name));
  expect(await verifyBundle(at('links'))).toMatchObject({ ok: true });
  expect(await (await openBundle(at('links'))).split('train').table()).toHaveLength(8);
  for (const name of ['load.py', 'train']) rmSync(at('out', name), { recursive: true });
  const { problems } = await verifyBundle(at('links'));
  expect(problems).toContainEqual({ path: 'load.py', fault: 'missing', link: at('out', 'load.py') });
  await expect((await openBundle(at('links'))).split('train').get(0)).rejects.toThrow('train is a link to');
  symlinkSync('gone', at('dangling'));
  for (const read of [verifyBundle, openBundle])
    await expect(read(at('dangling'))).rejects.toThrow('is a link to gone');
});

describe('two exports to one name', () => {
  test('the second says so, unless they are steps of one run', async () => {
    const { at, write } = setUp();
    const steps = await Promise.all([claim(at('out'), 'run'), claim(at('out'), 'run')]);
    await expect(write()).rejects.toThrow(`Another export is writing ${at('out')}`);
    await write({ out: at('other') });
    for (const step of steps) await step.remove();
    await write();
  });

  test('of two that start together, one gets in', async () => {
    const at = scratchFolder();
    const outcomes = await Promise.allSettled([claim(at('out')), claim(at('out'))]);
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  });

  test('one on another machine counts until it falls silent', async () => {
    const { at, write } = setUp();
    const own = await claim(at('out'));
    const theirs = at(basename(own.path).replace(/-[0-9a-f]{12}-/, `-${'0'.repeat(12)}-`));
    cpSync(own.path, theirs);
    await own.remove();
    await expect(write()).rejects.toThrow(`remove ${theirs}`);
    utimesSync(theirs, Date.now() / 1000 - 600, Date.now() / 1000 - 600);
    await write();
  });
});

test('a workflow replaces an earlier one by force, and never a file of the user', async () => {
  const { at } = setUp();
  const recipe = recipeSchema.parse({ source: { path: at('a.fa') } });
  const write = (force: boolean) =>
    runOnce(recipe, (context) => writeWorkflow(context, { out: at('flow'), force, tasks: 2 }));
  await write(false);
  await expect(write(false)).rejects.toThrow('--force');
  await write(true);
  writeFileSync(at('flow', 'config.json'), '{ "epochs": 3 }');
  await expect(write(true)).rejects.toThrow('config.json exists already and no export wrote it');
});
