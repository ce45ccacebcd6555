/** From 0 and half-open, with all its transcripts merged. */
export interface Gene {
  name: string;
  /** What else the file calls it, if anything: ENSG00000141510. */
  id: string;
  start: number;
  end: number;
  /** 1, -1, or 0 if it has none. */
  strand: number;
  /** A start and an end for each, ascending and apart. */
  exons: number[];
  coding: number[];
}

/** By contig, under the file's own names, and on each by their starts. */
export type Genes = Map<string, Gene[]>;
