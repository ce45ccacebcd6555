// What docs/architecture.md says of the layout, beyond the rules for imports.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as z from 'zod';
import { stacks } from '../.dependency-cruiser.js';
import { sections } from '../app/dataset/options.ts';
import { kinds } from '../app/kinds/list.ts';
import { sectionsOf } from '../app/recipe/compose.ts';
import { sectionSchemas } from '../app/recipe/schema.ts';
import { packagePath } from '../app/runtime/resources.ts';
import { optionSchemas } from '../renderer/document/options.ts';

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
  expect(foldersOf('app/kinds')).toEqual([...names, 'residues'].sort());
  expect(foldersOf('renderer/kinds')).toEqual([...names].sort());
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

test('kinds pool their choices under one key, and cannot mean two things by it', () => {
  const declaring = (name: string, shade: z.ZodType) => ({
    name,
    options: { source: { shade: shade.optional() }, split: {}, encoding: {} },
  });
  const [a, b] = [declaring('a', z.enum(['red', 'green'])), declaring('b', z.enum(['green', 'blue']))];
  expect(sectionsOf([a, b]).source.shape.shade.unwrap()).toHaveProperty('options', ['red', 'green', 'blue']);
  expect(() => sectionsOf([a, declaring('c', z.number())])).toThrow('Two kinds declare the option shade');
});
