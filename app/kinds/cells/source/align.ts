// Which genes several files keep, and in what order: as `anndata.concat` has it.
import { disagreement } from '../../../dataset/several/disagreement.ts';
import { InputError } from '../../../runtime/errors.ts';
import { shared } from '../../../runtime/task.ts';
import { counted, formatCount, listed } from '../../../runtime/wording.ts';

export type Join = 'inner' | 'outer';

/** `genes` are places among the names of all files. */
interface File {
  name: string;
  genes: Int32Array;
}

export interface Alignment {
  /** The places of the genes that are kept, in their new order. */
  kept: number[];
  /** For each file, the new column of each of its genes or -1. Undefined if it has just those, in that order. */
  columns: (Int32Array | undefined)[];
  /** How many of the kept genes some file lacks. */
  filled: number;
  warnings: string[];
}

const ONE_NAMING = 'Name the genes of both in one way, by symbol or by id, in var_names.';

function isWhole(places: Int32Array, length: number): boolean {
  return places.length === length && places.every((place, i) => place === i);
}

export function alignGenes(files: File[], names: string[], join: Join): Alignment {
  const all = [...names.keys()];
  if (files.every(({ genes }) => isWhole(genes, names.length))) {
    return { kept: all, columns: files.map(() => undefined), filled: 0, warnings: [] };
  }
  checkRepeats(files, names);
  const holders = new Int32Array(names.length);
  for (const { genes } of files) for (let i = 0; i < genes.length; i++) holders[genes[i]]++;
  const common = all.filter((gene) => holders[gene] === files.length);
  const warnings = checkStrangers(files, names, join);
  if (join === 'inner' && common.length === 0) {
    const problem = `No gene is in every one of ${listed(files.map(({ name }) => name))}.`;
    throw new InputError(problem, 'Keep the genes of any of them with --join outer.');
  }
  const partial = names.length - common.length;
  if (join === 'inner' && partial > 0) {
    const [fewest] = [...files].sort((a, b) => a.genes.length - b.genes.length);
    warnings.push(
      `${formatCount(partial)} of ${counted(names.length, 'gene')} ${partial === 1 ? 'is' : 'are'} left out, not being in every file, ` +
        `which leaves ${formatCount(common.length)}. ${fewest.name} has the fewest, ${formatCount(fewest.genes.length)}. ` +
        'Keep them all with --join outer.',
    );
  }
  const kept = join === 'inner' ? common : all.sort((a, b) => (names[a] < names[b] ? -1 : 1));
  return { kept, columns: columnsOf(files, kept, names.length), filled: kept.length - common.length, warnings };
}

function columnsOf(files: File[], kept: number[], all: number): Alignment['columns'] {
  const columnOf = new Int32Array(all).fill(-1);
  kept.forEach((gene, column) => (columnOf[gene] = column));
  const made = new Map<Int32Array, Int32Array | undefined>();
  for (const genes of new Set(files.map((file) => file.genes))) {
    const columns = shared(genes);
    for (let i = 0; i < columns.length; i++) columns[i] = columnOf[columns[i]];
    made.set(genes, isWhole(columns, kept.length) ? undefined : columns);
  }
  return files.map(({ genes }) => made.get(genes));
}

/** Genes of one name can be told apart only by their places, so only among files that list the same. */
function checkRepeats(files: File[], names: string[]): void {
  const seen = new Set<string>();
  const repeat = names.findIndex((name) => seen.size === seen.add(name).size);
  const file = files.find(({ genes }) => genes.includes(repeat));
  const other = file && files.find(({ genes }) => String(genes) !== String(file.genes));
  if (!other) return;
  throw disagreement(
    [file.name, `has more than one gene named ${names[repeat]}`],
    [other.name, 'lists other genes or lists them in another order'],
    "Name the genes by id, or make their names unique as anndata's var_names_make_unique does.",
  );
}

/** Looks for a file that shares no gene with the first, whose genes are the first of all. */
function checkStrangers([first, ...others]: File[], names: string[], join: Join): string[] {
  const other = others.find(({ genes }) => genes.every((gene) => gene >= first.genes.length));
  if (!other) return [];
  const some = ({ genes }: File): string =>
    genes.length > 0 ? `genes such as ${listed(Array.from(genes.subarray(0, 2), (gene) => names[gene]))}` : 'no genes';
  const problem = `${first.name} and ${other.name} have no gene in common: the one has ${some(first)}, and the other ${some(other)}.`;
  if (join === 'inner') throw new InputError(problem, ONE_NAMING);
  return [`${problem} If they are the same genes, name them in one way.`];
}
