import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { runOnce } from '../../document/document.ts';
import { saveFigure } from '../../document/window/figure.ts';
import { listFolder } from '../../document/window/folder.ts';
import { recentPaths, rememberPath } from '../../document/window/preferences.ts';
import { keepRecovery, recoveries } from '../../document/window/recovery.ts';
import { InputError } from '../../runtime/errors.ts';
import { posixTest } from '../../runtime/files/scratch.testing.ts';
import { Job } from '../../runtime/job.ts';
import { readSavedRecipe } from '../saved.ts';
import { recipeSchema } from '../schema.ts';
import { identify, saveProject } from './file.ts';
import { sealOf } from './seal.ts';

const FASTA = '>a\nACGT\n>b\nGGCC\n';

let folder: string;
const at = (...names: string[]) => join(folder, ...names);
const recipeIn = (place: string) =>
  recipeSchema.parse({
    source: { path: at(place, 'data', 'é a.fa'), fai: false },
    split: { pins: [{ records: [[0, 1]], split: 'test' }] },
  });
const candidatesIn = (place: string) => [
  { name: 'theirs', filters: [], split: { assignment: at(place, 'split.csv') } },
];
const save = (path: string) =>
  runOnce(recipeIn('here'), (context) => saveProject(context, path, { candidates: candidatesIn('here') }));

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'aliquot-'));
  vi.stubEnv('ALIQUOT_CONFIG', at('config'));
  mkdirSync(at('here', 'data'), { recursive: true });
  writeFileSync(at('here', 'data', 'é a.fa'), FASTA);
});

afterEach(() => rmSync(folder, { recursive: true }));

test('a project moves with its data, opens without writing anything, and is a recipe for `run`', async () => {
  const seal = await save(at('here', 'a.aliquot'));
  renameSync(at('here'), at('there'));
  const projectPath = at('there', 'a.aliquot');
  expect(JSON.parse(readFileSync(projectPath, 'utf8')).recipe.source.path).toBe('data/é a.fa');
  const work = { recipe: recipeIn('there'), candidates: candidatesIn('there'), seal, projectPath };
  expect(await identify(projectPath)).toMatchObject({ type: 'project', work });
  expect(await identify(projectPath)).toHaveProperty('work.recipe.source.kind', 'sequences');
  expect(readdirSync(folder, { recursive: true })).toHaveLength(4);
  expect((await readSavedRecipe(projectPath, [], new Job())).recipe).toMatchObject(work.recipe);
});

test('neither a project nor a chart is saved over the source', async () => {
  const { path } = recipeIn('here').source;
  await expect(save(path)).rejects.toThrow(InputError);
  await expect(saveFigure(path, { svg: '<svg/>' })).rejects.toThrow('ends in .svg');
  expect(readFileSync(path, 'utf8')).toBe(FASTA);
});

test("a project or a chart replaces a user's file only once that is confirmed", async () => {
  for (const name of ['a.aliquot', 'a.svg', 'a.png']) writeFileSync(at(name), 'mine');
  await expect(save(at('a.aliquot'))).rejects.toThrow('is not a project');
  await runOnce(recipeIn('here'), (context) => saveProject(context, at('a.aliquot'), { candidates: [] }, true));
  await save(at('a.aliquot'));
  for (const [name, figure] of [
    ['a.svg', { svg: 'new' }],
    ['a.png', { png: btoa('new') }],
  ] as const) {
    await expect(saveFigure(at(name), figure)).rejects.toThrow('exists already');
    await saveFigure(at(name), figure, true);
    expect(readFileSync(at(name), 'utf8')).toBe('new');
  }
});

posixTest('a project that is opened through a link finds its source', async () => {
  await save(at('here', 'a.aliquot'));
  symlinkSync(at('here', 'a.aliquot'), at('link.aliquot'));
  const path = realpathSync(recipeIn('here').source.path);
  expect(await identify(at('link.aliquot'))).toMatchObject({ work: { recipe: { source: { path } } } });
});

test('one changed byte anywhere changes the seal', async () => {
  const bytes = Buffer.alloc(2.5 * 2 ** 20);
  const digests = new Set<string>();
  for (const position of [-1, 0, 2 ** 20, 2 ** 21, bytes.length - 1]) {
    writeFileSync(
      at('big'),
      bytes.map((_, i) => Number(i === position)),
    );
    digests.add((await sealOf(at('big'), new Job())).digest);
  }
  expect(digests.size).toBe(5);
});

test.each([
  ['{"project": 2, "recipe": {}}', /later Aliquot/],
  ['{"project": 1, "recipe": {"source": {"path": "a"}, "run": "x"}}', /a.json is not valid at recipe/],
  ['{"project": 1, "recipe": {"sou', /not JSON, from line 1/],
  ['\uFEFF {"name": "something else"}', /a.json is not valid at source/],
])('%s is refused', async (text, message) => {
  writeFileSync(at('a.json'), text);
  await expect(identify(at('a.json'))).rejects.toThrow(message);
});

test('a recipe opens as work that has no project to write over, and a bundle by its folder or its manifest', async () => {
  writeFileSync(at('r.json'), '{"source": {"path": "molnet:bbbp"}}');
  const recipe = recipeSchema.parse({ source: { path: 'molnet:bbbp' } });
  expect(await identify(at('r.json'))).toEqual({ type: 'project', work: { recipe, candidates: [] } });
  writeFileSync(at('manifest.json'), '{}');
  for (const path of [folder, at('manifest.json')]) expect(await identify(path)).toEqual({ type: 'bundle', folder });
  for (const path of [at('here'), at('absent')]) expect(await identify(path)).toEqual({ type: 'source' });
});

test('recent files and unsaved work survive changes made at once, and damaged files', async () => {
  await Promise.all(['a', 'b', 'a'].map(rememberPath));
  expect(await recentPaths()).toEqual(['a', 'b']);
  writeFileSync(at('config', 'recent.json'), '["a"');
  expect(await recentPaths()).toEqual([]);

  const work = { recipe: recipeIn('here'), candidates: [] };
  const [kept, closed] = ['0'.repeat(16), '1'.repeat(16)];
  await Promise.all([keepRecovery(kept, work), keepRecovery(closed, work), keepRecovery(closed, undefined)]);
  writeFileSync(at('config', 'recovery', 'damaged.json'), '{');
  expect(await recoveries()).toMatchObject([{ id: kept, work }]);
});

test('a folder lists its folders first, then names in the order of their numbers', async () => {
  for (const name of ['a10', 'a9', '.hidden']) writeFileSync(at(name), '');
  expect((await listFolder(folder)).entries.map(({ name }) => name)).toEqual(['here', 'a9', 'a10']);
});
