// Prints the median seconds that an open file takes to split again after each kind of change, as JSON.
import { OpenDocument } from '../../app/document/document.ts';
import { recipeSchema, type SplitOptions } from '../../app/recipe/schema.ts';
import { Job } from '../../app/runtime/job.ts';
import { splitOf } from '../../app/steps/split/split.ts';

const ROUNDS = 9;

const changes: Record<string, (round: number) => SplitOptions> = {
  seed: (round) => ({ seed: round }),
  fraction: (round) => ({ fractions: [0.78 - round / 50, 0.11 + round / 100, 0.11 + round / 100] }),
  threshold: (round) => ({ threshold: 0.41 + round / 50 }),
  'seed, in five folds': (round) => ({ seed: round, folds: 5 }),
};

const opened = new OpenDocument();

async function secondsFor(change: SplitOptions): Promise<number> {
  const recipe = recipeSchema.parse({ source: { path: process.argv[2] }, split: { method: 'leak-free', ...change } });
  const started = performance.now();
  await opened.run(recipe, new Job(), splitOf);
  return (performance.now() - started) / 1000;
}

await secondsFor({});
const medians: Record<string, number> = {};
for (const [name, change] of Object.entries(changes)) {
  const seconds = [];
  for (let round = 0; round < ROUNDS; round++) seconds.push(await secondsFor(change(round)));
  medians[name] = seconds.sort((a, b) => a - b)[(ROUNDS - 1) / 2];
}
await opened.close();
console.log(JSON.stringify(medians));
