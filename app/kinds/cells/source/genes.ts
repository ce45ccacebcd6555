import { type Column, matchColumns, takeRows, valueAt } from '../../../dataset/column.ts';
import { InputError } from '../../../runtime/errors.ts';
import { listed } from '../../../runtime/wording.ts';
import type { CellDataset } from '../dataset.ts';

const SYMBOLS = [/^featurenames?$/, /^(gene|hgnc)?symbols?$/, /^genenames?$/];

/** Each gene's symbol, for files that name genes by accession and keep their symbols in a column of var. */
export function symbolsOf(dataset: CellDataset): string[] | undefined {
  const columns = Object.entries(dataset.var).map(([name, { type }]) => ({ name, type }));
  const found = matchColumns(columns, SYMBOLS).at(0);
  return found && dataset.genes.map((gene, row) => String(valueAt(dataset.var[found.name], row) ?? gene));
}

function placesByName(names: string[]): Map<string, number[]> {
  const places = new Map<string, number[]>();
  names.forEach((name, place) => places.get(name)?.push(place) ?? places.set(name, [place]));
  return places;
}

/** The columns of the listed genes, in the list's order. A name is looked up in the index of var, then among symbols. */
export function findGenes(dataset: CellDataset, wanted: string[]): Int32Array {
  const [byName, bySymbol] = [dataset.genes, symbolsOf(dataset) ?? []].map(placesByName);
  const found = wanted.map((name) => byName.get(name) ?? bySymbol.get(name) ?? []);
  const missing = wanted.filter((_, i) => found[i].length === 0);
  if (missing.length > 0) {
    const remedy = `Its genes have names such as ${listed(dataset.genes.slice(0, 3))}.`;
    throw new InputError(`${dataset.name} has no gene named ${listed(missing)}.`, remedy);
  }
  const ambiguous = wanted.filter((_, i) => found[i].length > 1);
  if (ambiguous.length > 0) {
    const remedy = "Make the names unique, as anndata's var_names_make_unique does.";
    throw new InputError(`${dataset.name} has more than one gene named ${listed(ambiguous)}.`, remedy);
  }
  const seen = new Set<number>();
  const repeated = wanted.filter((_, i) => seen.size === seen.add(found[i][0]).size);
  if (repeated.length > 0) throw new InputError(`--genes lists ${listed(repeated)} twice.`, 'List each gene once.');
  return Int32Array.from(found, ([column]) => column);
}

/** `var` for the genes of a tensor, which are the given columns or all. Their names come first, as `id`. */
export function varTable(dataset: CellDataset, names: string[], columns?: Int32Array): Record<string, Column> {
  const table: Record<string, Column> = { id: { type: 'text', values: names } };
  for (const [name, column] of Object.entries(dataset.var)) {
    table[name === 'id' ? 'var.id' : name] = columns ? takeRows(column, columns) : column;
  }
  return table;
}

export interface Gene {
  /** Its column in the matrix. */
  gene: number;
  /** Its symbol if the file has one, with the name that var gives it. */
  label: string;
}

export function geneLabels(dataset: CellDataset): string[] {
  const symbols = symbolsOf(dataset) ?? dataset.genes;
  return dataset.genes.map((name, gene) => (symbols[gene] === name ? name : `${symbols[gene]} (${name})`));
}

/** The genes whose label holds `text`, in any case: an exact name first, then those that begin with it. */
export function searchGenes(labels: string[], text: string, most: number): Gene[] {
  const wanted = text.trim().toLowerCase();
  const ranks: Gene[][] = [[], [], []];
  labels.forEach((label, gene) => {
    const lower = label.toLowerCase();
    const at = lower.indexOf(wanted);
    if (at < 0) return;
    const rank = ranks[at > 0 ? 2 : `${lower} `[wanted.length] === ' ' ? 0 : 1];
    if (rank.length < most) rank.push({ gene, label });
  });
  return ranks.flat().slice(0, most);
}
