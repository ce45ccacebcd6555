// What was released keeps working. A failure here is mended in the code, never in fixtures/.
import { parse } from 'csv-parse/sync';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as z from 'zod';
import { runOnce } from '../app/document/document.ts';
import { openBundle, verifyBundle } from '../app/index.ts';
import { identify } from '../app/recipe/project/file.ts';
import { readSavedRecipe } from '../app/recipe/saved.ts';
import { recipeSchema } from '../app/recipe/schema.ts';
import { Job } from '../app/runtime/job.ts';
import { packagePath } from '../app/runtime/resources.ts';
import { exportRecipe } from '../app/steps/bundle/export.ts';
import { splitOf } from '../app/steps/split/split.ts';
import { writeSplitTable } from '../app/steps/split/table/write.ts';
import { program } from './cli/program.ts';

const fixtures = packagePath('fixtures');
const text = (path: string) => readFileSync(path, 'utf8');

function scratch(name: string) {
  const folder = mkdtempSync(join(tmpdir(), 'released-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}

describe.each(readdirSync(fixtures).filter((name) => name.startsWith('format-')))('%s', (format) => {
  const at = (name: string) => join(fixtures, format, name);

  test.each(['recipe.json', 'project.aliquot', 'bundle'])('%s makes the same split and shards', async (name) => {
    const { recipe } = await readSavedRecipe(at(name), [], new Job());
    const [table, out] = [scratch('split.csv'), scratch('bundle')];
    await runOnce(recipe, async (context) => {
      await writeSplitTable(context, await splitOf(context), table);
      await exportRecipe(context, { out });
    });
    expect(text(table)).toBe(text(at('split.csv')));
    expect((await openBundle(out)).manifest).toMatchObject({
      splits: JSON.parse(text(at('bundle/manifest.json'))).splits,
    });
  });

  test('the window opens the project whole', async () => {
    const { recipe, candidates, seal } = JSON.parse(text(at('project.aliquot')));
    const source = { ...recipe.source, path: at(recipe.source.path) };
    expect(await identify(at('project.aliquot'))).toMatchObject({
      work: { recipe: { ...recipe, source }, candidates, seal },
    });
  });

  test('the split table imports exactly', async () => {
    const { recipe } = await readSavedRecipe(at('recipe.json'), [], new Job());
    const table = scratch('split.csv');
    const given = recipeSchema.parse({ source: recipe.source, split: { assignment: at('split.csv') } });
    await runOnce(given, async (context) => writeSplitTable(context, await splitOf(context), table));
    expect(text(table)).toBe(text(at('split.csv')));
  });

  test('the bundle verifies, and holds the records that the split table says', async () => {
    expect(await verifyBundle(at('bundle'))).toMatchObject({ ok: true });
    const bundle = await openBundle(at('bundle'));
    const rows = parse<Record<string, string>>(text(at('split.csv')), { columns: true });
    for (const name of ['train', 'valid', 'test']) {
      const indices = [];
      for await (const row of bundle.split(name)) indices.push(String(row.index.data[0]));
      expect(indices).toEqual(rows.filter(({ split }) => split === name).map(({ index }) => index));
      expect(indices).not.toHaveLength(0);
    }
  });
});

/** Each key of a JSON Schema as a path, and each of its choices. */
function keysOf(schema: z.core.JSONSchema.BaseSchema, path: string): string[] {
  const inner = [...(schema.anyOf ?? []), schema.items].filter((part) => part instanceof Object);
  return [
    path,
    ...(schema.enum ?? []).map((choice) => `${path} = ${choice}`),
    ...inner.flatMap((part) => keysOf(part as typeof schema, path)),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, part]) =>
      keysOf(part as typeof schema, `${path}.${key}`),
    ),
  ];
}

function publicInterface() {
  const exported = [...text(packagePath('app/index.ts')).matchAll(/export (type )?\{([^}]*)\}/g)].flatMap(
    ([, type = '', names]) => names.match(/(type )?\w+/g)!.map((name) => `export ${type}${name}`),
  );
  const flags = [program, ...program.commands].flatMap((command) =>
    command.options.map(({ long, required }) => `${command.name()} ${long}${required ? ' VALUE' : ''}`),
  );
  const python = text(packagePath('resources/load.py')).match(/(?<=^(def| {4}def|class) )[a-zA-Z]\w*/gm)!;
  const keys = keysOf(z.toJSONSchema(recipeSchema), 'recipe');
  return [...new Set([...exported, ...flags, ...keys, ...python.map((name) => `load.py ${name}`)])].sort();
}

test('the public interface has lost nothing, and gained nothing by accident', () => {
  const released = text(join(fixtures, 'interface.txt')).trim().split('\n');
  const current = publicInterface();
  expect(
    released.filter((line) => !current.includes(line)),
    'released, and gone',
  ).toEqual([]);
  expect(
    current.filter((line) => !released.includes(line)),
    'to be added to interface.txt, if meant',
  ).toEqual([]);
});
