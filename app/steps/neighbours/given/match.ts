import { rowRange } from '../../../dataset/column.ts';
import type { Context } from '../../../dataset/kind.ts';
import { InputError } from '../../../runtime/errors.ts';
import { counted, formatCount } from '../../../runtime/wording.ts';
import type { Listed } from './read.ts';

const MOST_RECORDS = 10_000_000;

/** Records with one id cannot be told apart in the file, so they go by the first of them. */
export interface Matched {
  /** For each record, the first with its id. */
  holderOf: Int32Array;
  /** For each of the file's names the first record with that id, or -1. */
  holderNamed: Int32Array;
}

/** What search programs make of a name. BLAST and MMseqs2 keep an accession, and Foldseek a file's name and a chain. */
function accessionOf(id: string): string {
  return /^(?:sp|tr|ref|gb|emb|dbj|gi|lcl|pdb)\|([^|]+)/.exec(id)?.[1] ?? id;
}

function spellingsOf(name: string): string[] {
  const [, stem = name, chain = ''] = /^(.+?)\.(?:pdb|cif|mmcif|ent)(?:\.gz)?(_.+)?$/.exec(name) ?? [];
  return [name, stem + chain, stem, accessionOf(name)];
}

export async function matchNames({ dataset, job }: Context, { names, count }: Listed, file: string): Promise<Matched> {
  const { length, name: source, noun } = dataset;
  if (length > MOST_RECORDS) {
    const problem = `${source} has ${counted(length, noun)}, and --neighbours takes up to ${formatCount(MOST_RECORDS)}.`;
    throw new InputError(problem, 'Cluster them with your own tool, and split with --group-by.');
  }
  const records = rowRange(0, length);
  if (!names) {
    if (count === length) return { holderOf: Int32Array.from(records), holderNamed: Int32Array.from(records) };
    const problem = `${file} is a matrix of ${counted(count, 'row')} without names, and ${source} has ${counted(length, noun)}.`;
    throw new InputError(problem, 'Give it a row for each, in order, or a header of their ids.');
  }

  const ids = await dataset.ids(records, job);
  const holders = new Map<string, number>();
  const holderOf = Int32Array.from(ids, (id, record) => holders.get(id) ?? (holders.set(id, record), record));
  for (const [record, id] of ids.entries())
    if (!holders.has(accessionOf(id))) holders.set(accessionOf(id), holderOf[record]);
  const holderNamed = Int32Array.from(
    names,
    (name) => holders.get(spellingsOf(name).find((one) => holders.has(one)) ?? name) ?? -1,
  );
  return { holderOf, holderNamed };
}
