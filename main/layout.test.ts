// What docs/architecture.md says of the layout, beyond the rules for imports.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import * as z from 'zod';
import { stacks } from '../.dependency-cruiser.js';
import { sections } from '../app/dataset/options.ts';
import { runOnce } from '../app/document/document.ts';
import { samples } from '../app/document/window/samples.ts';
import { kinds } from '../app/kinds/list.ts';
import { sectionsOf } from '../app/recipe/compose.ts';
import { recipeSchema, sectionSchemas } from '../app/recipe/schema.ts';
import { packagePath } from '../app/runtime/resources.ts';
import { planOf } from '../app/steps/bundle/plan.ts';
import { optionSchemas } from '../renderer/document/options.ts';
import { kindViews } from '../renderer/kinds/list.ts';

// It connects as it loads, and the views are only read here.
vi.mock('../renderer/host/connection.ts', () => ({}));

const entriesOf = (folder: string) => readdirSync(packagePath(folder)).sort();
const foldersOf = (folder: string) => entriesOf(folder).filter((name) => !name.includes('.'));
const names = kinds.map(({ name }) => name);

test.each(Object.entries(stacks))('every folder of %s has its place in the rules', (top, folders) => {
  expect(foldersOf(top)).toEqual([...folders].sort());
});

test.each(['app', 'renderer'] as const)('the picture shows the layers of %s in their order', (top) => {
  const page = readFileSync(packagePath('docs/architecture.md'), 'utf8');
  const [, drawn] = new RegExp(`^${top}/.*\\r?\\n((?: .*\\r?\\n)+)`, 'm').exec(page)!;
  expect(drawn.match(/(?<=^ +)\w+(?=\/)/gm)).toEqual(stacks[top]);
});

test('every folder of a kind is in the list', () => {
  expect(foldersOf('app/kinds')).toEqual([...names, 'genomeView', 'residues'].sort());
  expect(foldersOf('renderer/kinds')).toEqual([...names, 'genomeView'].sort());
});

test.each(kinds)('$name has the skeleton, and names its requests for itself', (kind) => {
  const files = entriesOf(`app/kinds/${kind.name}`).filter((name) => /^\w+\.ts$/.test(name));
  const skeleton = ['dataset', 'encoder', 'features', 'kind', 'native', 'options', 'queries', 'similarity'];
  expect(files).toEqual(skeleton.map((name) => `${name}.ts`));
  expect(entriesOf(`renderer/kinds/${kind.name}`)).toEqual(
    expect.arrayContaining(['view.tsx', 'Explorer.tsx', 'Detail.tsx']),
  );
  const requests = Object.keys({ ...kind.queries, ...('actions' in kind && kind.actions) });
  expect(requests.filter((request) => !request.startsWith(`${kind.name}.`))).toEqual([]);
});

test.each(sections)("the window has the recipe's %s options", (section) => {
  expect(Object.keys(optionSchemas[section].shape).sort()).toEqual(Object.keys(sectionSchemas[section].shape).sort());
});

test('no key means two things, in one section or in two', () => {
  const declaring = (source: z.ZodRawShape) => [...kinds, { name: 'a', options: { source, split: {}, encoding: {} } }];
  expect(() => sectionsOf(declaring({ alphabet: z.enum(['greek']).optional() }))).toThrow('alphabet is declared twice');
  expect(() => sectionsOf(declaring({ seed: z.int().optional() }))).toThrow('seed is declared twice');
});

test.each(samples())('the view of $kind says of it what its sample shows', async ({ kind: name, source }) => {
  const { neighbours, writes } = kindViews[name];
  await runOnce(recipeSchema.parse({ source }), async (context) => {
    const { kind, dataset } = context;
    expect([kind.name, dataset.kind]).toEqual([name, name]);
    expect((await kind.similarity(context)).type).toBe(neighbours);
    expect(writes.includes('h5ad')).toBe(kind.writeH5ad !== undefined);
  });
});

test("a kind refuses another's encoding", async () => {
  const recipe = recipeSchema.parse({ source: samples()[0].source, encoding: { encoding: 'graph' } });
  await expect(runOnce(recipe, planOf)).rejects.toThrow('Reads have no graph encoding. Choose one of one-hot, tokens.');
});
