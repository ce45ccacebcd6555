import type { SplitSummary } from '../split.ts';

export interface RecordInSplit {
  index: number;
  id: string;
  /** A split's name, or `dropped`. */
  split: string;
}

/** With folds, "test" is each fold in turn and "train" is all the others. */
export interface Leakage {
  /** Null where neighbours are not a matter of degree: overlapping reads, cells of one group. */
  threshold: number | null;
  /** Pairs of neighbours that lie in different splits. */
  crossPairs: number;
  /** A share from 0 to 1. */
  testWithTrainNeighbour: number;
}

/** How near each test record is to train. Bin `i` is from `edges[i]` up to, but not including, `edges[i + 1]`. */
export interface NearestHistogram {
  measure: 'similarity' | 'distance';
  /** What was measured: "Tanimoto similarity (Morgan, radius 2, 2,048 bits)", "distance in X_pca". */
  of: string;
  edges: number[];
  counts: number[];
  /** Records with no train record as similar as `edges[0]`, where the search stopped. */
  below: number;
  /** Null if it is below where the search stopped. */
  median: number | null;
}

export interface LeakingPair {
  /** The held-out record: in test rather than valid, in valid rather than train. */
  first: RecordInSplit;
  second: RecordInSplit;
  /** For reads, the share of the shorter one that overlaps. */
  similarity: number;
}

export interface Duplicates {
  /** Sets of identical records among those kept, and the records in them. */
  groups: number;
  records: number;
  /** The sets that lie in more than one split, and those whose labels disagree. */
  acrossSplits: number;
  conflicting: number;
  /** A few of either kind. `labels` names those that disagree. */
  examples: { records: RecordInSplit[]; labels: string[] }[];
}

/** How well copying the nearest train record's label does. */
export interface Memoriser {
  metric: 'auroc' | 'accuracy' | 'rmse';
  /** The score is the mean over these. Each label scored by RMSE has an entry of its own. */
  labels: string[];
  score: number;
  /** On a random split of the same records and sizes. */
  random: number;
  /** On this split, with no look at the record: chance, the commonest class or the mean. */
  baseline: number;
}

export interface Audit extends SplitSummary {
  /** "Neighbours have …": whole sentences, with how they were found. */
  definition: string;
  leakage: Leakage;
  /** The pairs of splits that have neighbours in common. */
  between: { first: string; second: string; pairs: number }[];
  /** For valid and test, or for each fold: its records that have a neighbour in train. */
  exposed: { split: string; records: number; withNeighbour: number }[];
  nearest?: NearestHistogram;
  /** The most similar first. */
  worstPairs: LeakingPair[];
  /** Where neighbours are groups: the largest that lie in several splits, with their records in each. */
  sharedGroups?: { column: string; count: number; examples: { name: string; sizes: number[] }[] };
  duplicates?: Duplicates;
  memoriser: Memoriser[];
}

/** What a similarity split drops at each threshold, ascending. Empty where there is no threshold to choose. */
export type PriceCurve = {
  threshold: number;
  dropped: number;
  /** Whether the sizes that were asked for are reached. */
  fits: boolean;
}[];

/** A record's nearest, the most similar first. */
export interface Neighbourhood {
  /** Those at or above it are neighbours. Null where all that are listed are. */
  threshold: number | null;
  neighbours: (RecordInSplit & { similarity: number })[];
  /** Why the record was dropped, if it was. */
  reason?: string;
}
