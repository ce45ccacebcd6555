import { execFileSync } from 'node:child_process';
import { Command } from 'commander';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { recipeSchema } from '../../app/recipe/schema.ts';
import { argumentsOf, commandOf } from '../../renderer/document/command.ts';
import { addRecipeFlags, recipeFrom } from './recipeFlags.ts';

function parse(args: string[]) {
  const command = addRecipeFlags(new Command(), 'source', 'split', 'encoding')
    .argument('<file>')
    .option('--out <path>');
  command.exitOverride().parse(args, { from: 'user' });
  return recipeFrom(command, command.args[0]);
}

test('flags build the recipe', () => {
  const flags = 'a.bam --min-mapq 20 --include-unmapped --fractions 0.7,0,0.3 --labels a\\,b,c --labels d';
  expect(parse([...flags.split(' '), '--pin', 'chromosome=HLA:01,chr2:test', '--filter', 'length=..150'])).toEqual({
    format: 1,
    source: { path: 'a.bam', minMapq: 20, includeUnmapped: true },
    filters: [{ column: 'length', max: 150 }],
    split: { fractions: [0.7, 0, 0.3], pins: [{ column: 'chromosome', values: ['HLA:01', 'chr2'], split: 'test' }] },
    encoding: { labels: ['a,b', 'c', 'd'] },
  });
});

test.each([
  ['--seed', '1.5', 'whole number'],
  ['--seed', '', 'numbers'],
  ['--method', 'best', 'Choose one of random, stratified'],
  ['--fractions', '0.8,x', 'numbers'],
  ['--task', 'y', 'NAME=VALUE'],
  ['--task', 'y=ranking', 'Choose one of classification, regression'],
  ['--task', 'y=regression,y=classification', 'twice'],
  ['--pin', 'donor', 'COLUMN=V1,V2:test'],
  ['--pin', 'donor=1:holdout', 'train, valid, test'],
])('%s "%s" is wrong usage', (flag, value, advice) => {
  expect(() => parse(['a.csv', flag, value])).toThrow(
    expect.objectContaining({ name: 'UsageError', message: expect.stringContaining(advice) }),
  );
});

const awkward = fc.string({ minLength: 1, maxLength: 6, unit: fc.constantFrom(...`a1 ,.=&:@\\'"$\`;-*\né`) });
const values = fc.array(awkward, { minLength: 1, maxLength: 3 });
const recipes = fc
  .record({
    source: fc.record({ path: awkward.map((name) => `/${name}`), idColumn: awkward }),
    filters: fc.array(
      fc.oneof(fc.record({ column: awkward, values }), fc.record({ column: awkward, min: fc.integer() })),
    ),
    split: fc.record({
      stratify: values,
      groupBy: fc.oneof(awkward, fc.array(awkward, { minLength: 2 })),
      pins: fc.tuple(
        fc.record({ column: awkward, values, split: fc.constant('test') }),
        fc.constant({
          records: [
            [0, 1],
            [5, 9],
          ],
          split: 'dropped',
        }),
      ),
    }),
    encoding: fc.record({
      labels: fc.array(awkward),
      tasks: fc.dictionary(awkward, fc.constant('regression'), { minKeys: 1 }),
      positive: fc.dictionary(awkward, awkward, { minKeys: 1 }),
    }),
  })
  .map((recipe) => recipeSchema.parse(recipe));

test('a copied command builds the same recipe, whatever the names hold', () => {
  const sameAgain = fc.property(recipes, (recipe) => {
    expect(parse(argumentsOf(recipe, 'export', 'out').slice(1))).toEqual(recipe);
  });
  fc.assert(sameAgain, { seed: 1, numRuns: 200 });
});

test('a shell takes every word of a copied command as text', () => {
  for (const recipe of fc.sample(recipes, { seed: 2, numRuns: 10 })) {
    const script = `aliquot() { printf '%s\\0' "$@"; }; ${commandOf(recipe, 'export', 'out')}`;
    const words = execFileSync('sh', ['-c', script], { encoding: 'utf8' }).split('\0').slice(0, -1);
    expect(words).toEqual(argumentsOf(recipe, 'export', 'out'));
  }
});
