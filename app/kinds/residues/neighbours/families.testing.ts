import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Dataset } from '../../../dataset/dataset.ts';
import type { Context } from '../../../dataset/kind.ts';
import type { PairSimilarity } from '../../../dataset/similarity.ts';
import { type RecipeContext, recipeSchema, type SourceOptions, type SplitOptions } from '../../../recipe/schema.ts';
import { Job } from '../../../runtime/job.ts';
import { type Random, seededRandom, shuffle } from '../../../runtime/random.ts';
import type { Alphabet } from '../alphabet.ts';
import type { Share } from './found.ts';
import type { SearchRecipe } from './options.ts';
import { sequenceSimilarity, type SequenceSource } from './similarity.ts';

export const AMINO_ACIDS = 'ACDEFGHIKLMNPQRSTVWY';

const corpus = process.env.ALIQUOT_CORPUS ?? '';

export const hasCorpus = corpus !== '';

export function corpusTexts(file: string): string[] {
  return fastaTexts(join(corpus, 'sequences', file));
}

export function fastaTexts(path: string): string[] {
  const records = readFileSync(path, 'latin1').split(/^>.*$/m);
  return records.slice(1).map((text) => text.replace(/\s/g, ''));
}

export function randomText(length: number, letters: string, random: Random): string {
  return Array.from({ length }, () => letters[Math.floor(random() * letters.length)]).join('');
}

/** Draws a share of the residues again, and inserts or deletes a few at the rate `gaps`. */
export function mutate(
  text: string,
  letters: string,
  { redrawn, gaps = 0 }: { redrawn: number; gaps?: number },
  random: Random,
): string {
  let result = '';
  for (let i = 0; i < text.length; i++) {
    result += random() < redrawn ? randomText(1, letters, random) : text[i];
    if (random() < gaps / 2) result += randomText(1 + 4 * random(), letters, random);
    if (random() < gaps / 2) i += 1 + Math.floor(4 * random());
  }
  return result;
}

/** Twelve descendants of one ancestor of each length, shuffled. */
export function families(letters: string, lengths: number[], redrawn: number): string[] {
  const random = seededRandom(7);
  const members = lengths.flatMap((length) => {
    const ancestor = randomText(length, letters, random);
    return Array.from({ length: 12 }, () =>
      mutate(ancestor, letters, { redrawn: redrawn * (0.4 + 0.6 * random()), gaps: 0.02 }, random),
    );
  });
  return shuffle(members, random);
}

export function opposite(dna: string): string {
  return Array.from(dna, (base) => 'TGCA'['ACGT'.indexOf(base)])
    .reverse()
    .join('');
}

export function sourceOf(texts: string[], alphabet: Alphabet): SequenceSource {
  return {
    ...{ name: 'test.fasta', alphabet, key: null, lengths: texts.map(({ length }) => length) },
    residues(rows) {
      const offsets = [0];
      rows.forEach((row, i) => offsets.push(offsets[i] + texts[row].length));
      return Promise.resolve({ bytes: Buffer.from(Array.from(rows, (row) => texts[row]).join('')), offsets });
    },
  };
}

export function similarityOf(
  source: SequenceSource,
  split: SplitOptions = {},
  options: Partial<SourceOptions> = {},
): Promise<PairSimilarity> {
  const recipe = recipeSchema.parse({ source: { path: source.name, ...options }, split });
  const context = { recipe, job: new Job(), stage: (_name, _key, compute) => compute(context) } as RecipeContext;
  return sequenceSimilarity(context as Context<Dataset, SearchRecipe>, source);
}

/** Similarities under keys such as "3 17". */
export async function pairsOf(
  similarity: PairSimilarity,
  floor: number,
  job = new Job(),
  share?: Share,
): Promise<Map<string, number>> {
  const pairs = new Map<string, number>();
  for await (const { first, second, similarity: values } of similarity.pairs(floor, job, share)) {
    values.forEach((value, i) => {
      if (pairs.has(`${first[i]} ${second[i]}`)) throw new Error('A pair came twice.');
      pairs.set(`${first[i]} ${second[i]}`, value);
    });
  }
  return pairs;
}
