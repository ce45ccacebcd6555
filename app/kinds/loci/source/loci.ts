import { isDeepStrictEqual } from 'node:util';
import type { Column } from '../../../dataset/column.ts';
import type { Json } from '../../../dataset/dataset.ts';
import { joinColumns, joinInfos } from '../../../dataset/several/columns.ts';
import type { Contig } from '../../../formats/sam/region.ts';
import { shared } from '../../../runtime/task.ts';

/** Places on a genome, from 0 and without their ends. A line that gives no place has the contig -1. */
export interface Loci {
  contig: Int32Array;
  start: Uint32Array;
  end: Uint32Array;
  centre: Uint32Array;
  /** 1 on the minus strand. */
  minus: Uint8Array;
}

/** The loci of one file, or all that were made one way. */
export interface Found {
  /** What one is called. Those that are `variant` or `candidate` have the columns `ref` and `alt` (with commas). */
  noun: 'interval' | 'peak' | 'tile' | 'variant' | 'candidate';
  loci: Loci;
  /** The genome's contigs afterwards, if reading may have added to them. */
  contigs?: Contig[];
  /** If they were read from lines: the number of the first after the header, and that of each locus. */
  lines?: { top: number; numbers: Uint32Array };
  columns: Map<string, Column>;
  labels: string[];
  /** By locus, why it is dropped: a fault, as "line 7 of a.bed is not an interval", or else "touches the blacklist". */
  dropped: Map<number, string>;
  facts: Record<string, Json>;
  warnings: string[];
}

export function emptyLoci(count: number): Loci {
  const positions = (): Uint32Array => shared(new Uint32Array(count));
  return {
    contig: shared(new Int32Array(count)),
    ...{ start: positions(), end: positions(), centre: positions() },
    minus: shared(new Uint8Array(count)),
  };
}

/** One after another, with columns joined by name. */
export function joinFound(parts: (Found & { name: string })[]): Found {
  if (parts.length === 1) return parts[0];
  const lengths = parts.map(({ loci }) => loci.contig.length);
  const loci = emptyLoci(lengths.reduce((sum, length) => sum + length, 0));
  const dropped = new Map<number, string>();
  let at = 0;
  parts.forEach((part, i) => {
    for (const key of Object.keys(loci) as (keyof Loci)[]) loci[key].set(part.loci[key], at);
    for (const [row, reason] of part.dropped) dropped.set(at + row, reason);
    at += lengths[i];
  });
  const infos = joinInfos(
    parts.map(({ name, columns }) => ({ name, columns: Array.from(columns, ([name, { type }]) => ({ name, type })) })),
  );
  const joined = infos.map(({ name, type }) => {
    const pieces = parts.map(({ columns }, i) => ({ length: lengths[i], column: columns.get(name) }));
    return [name, joinColumns(type, pieces)] as const;
  });
  // A saved recipe takes a guess from the facts, so only what holds for every file is one.
  const isCommon = ([key, fact]: [string, Json]): boolean =>
    parts.every(({ facts }) => isDeepStrictEqual(facts[key], fact));
  return {
    noun: parts[0].noun,
    loci,
    columns: new Map(joined),
    labels: [...new Set(parts.flatMap(({ labels }) => labels))],
    dropped,
    facts: Object.fromEntries(Object.entries(parts[0].facts).filter(isCommon)),
    warnings: [...new Set(parts.flatMap(({ warnings }) => warnings))],
  };
}
