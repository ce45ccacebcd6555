import type { Recipe, SourceOptions } from '../recipe/schema.ts';
import type { Job } from '../runtime/job.ts';
import { Stages } from '../runtime/stages.ts';
import type { Assignment } from './assignment.ts';
import type { Column } from './column.ts';
import type { Dataset } from './dataset.ts';
import type { Encoder } from './encoder.ts';
import type { KindName } from './options.ts';
import type { Probe } from './probe.ts';
import type { Groups, Kinship, Similarity } from './similarity.ts';

/** A recipe at work on its open file. */
export interface Context<D extends Dataset = Dataset> {
  recipe: Recipe;
  kind: Kind<D>;
  dataset: D;
  job: Job;
  /**
   * A result that is kept while the dataset is open, for the last few keys of each name. `key` lists what it depends
   * on besides the source's options. Requests share it, and it is cancelled only when none of them wants it any more,
   * so `compute` must use the context that it is given.
   */
  stage<T>(name: string, key: unknown, compute: (context: Context<D>) => Promise<T>): Promise<T>;
}

export function contextOf(parts: Omit<Context, 'stage'>, stages: Stages): Context {
  return {
    ...parts,
    stage: (name, key, compute) =>
      stages.get(name, key, parts.job, (job) => compute(contextOf({ ...parts, job }, stages))),
  };
}

/** The same open file under other split options, in its stages too. */
export function withSplit<D extends Dataset>(context: Context<D>, split: Recipe['split']): Context<D> {
  return {
    ...context,
    recipe: { ...context.recipe, split },
    stage: (name, key, compute) => context.stage(name, key, (inner) => compute(withSplit(inner, split))),
  };
}

/** Rows of numbers from which a map is drawn, row-major. */
export interface Features {
  values: Float32Array;
  dimensions: number;
  /** "Morgan fingerprints", "3-mer profiles". */
  description: string;
}

/** One kind of data: how it opens, who its neighbours are, how it encodes. */
export interface Kind<D extends Dataset = Dataset> {
  name: KindName;
  detect(probe: Probe, source: SourceOptions): boolean | Promise<boolean>;
  /** `source.path` is a local file here. */
  open(probe: Probe, source: SourceOptions, job: Job): Promise<D>;
  /** A column whose values depend on the recipe, or undefined for one that the dataset gives. */
  recipeColumn?(context: Context<D>, name: string): Promise<Column> | undefined;
  kinship?(context: Context<D>): Promise<Kinship>;
  /** `classic` overrules the recipe: scaffolds as RDKit gives them, and one group for all that have none. */
  scaffolds?(context: Context<D>, classic?: boolean): Promise<Groups>;
  /** Throws an InputError that says what to choose if the recipe leaves it open. */
  similarity(context: Context<D>): Promise<Similarity>;
  /** `train` is all that may be fitted on. `kept` is every record that will be encoded. Both ascend. */
  encoder(context: Context<D>, records: { train: Uint32Array; kept: Uint32Array }): Promise<Encoder>;
  /** Writes `train.EXT` and so on, in the source's own format, into an empty folder. */
  writeNative(context: Context<D>, assignment: Assignment, folder: string): Promise<void>;
  /** What to say of the formats that the kind writes itself, as an encoder's warnings do of a bundle. */
  nativeWarnings?(context: Context<D>): string[];
  /** Writes one h5ad file with the split in `obs`. */
  writeH5ad?(context: Context<D>, assignment: Assignment, path: string): Promise<void>;
  features?(context: Context<D>, rows: Uint32Array): Promise<Features>;
}
