import { findColumn } from '../../dataset/column.ts';
import { catalogue, type CatalogueEntry, labelsOf } from '../../molnet/catalogue.ts';
import { sampleOf, SMILES_NAME } from '../../table/sides.ts';
import type { Table } from '../../table/table.ts';

const ID_NAMES = [
  /^id$|[\s_.-]id$|^(c|s|chembl|zinc|mol|compound)id$|chemblid$|identifier/i,
  /name$|^(title|compound|molecule|iupac)$/i,
];
const DATE = /^\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}\b/;
const THE_LABEL = /^(labels?|y|targets?)$/i;
const LABEL_NAME = /label|class|activ|toxic|outcome|response/i;
/** Numbers that are kept beside measurements: row numbers, dates, splits, and the usual computed properties. */
const NOT_A_LABEL =
  /^(#|no\.?|num|number|row|idx|index|unnamed.*|column \d+|year|(.*[\s_])?date([\s_].*)?|registered|created|split|fold|set|group|cluster|batch|mw|mol\w*[\s_]?(wt|weight)|hac|hba|hbd|t?psa|[acx]logp)$/i;

/** The MoleculeNet set that a file is, by its columns and its name or size. */
export function catalogueEntry(table: Table, file: string): CatalogueEntry | undefined {
  const names = table.columns.map(({ name }) => name);
  const stem = (name: string): string => name.toLowerCase().replace(/\..*/, '');
  return catalogue.find((entry) => {
    const labels = labelsOf(entry, names);
    const complete =
      labels.length === entry.tasks && [entry.smilesColumn, ...labels].every((name) => names.includes(name));
    return complete && (stem(file) === stem(entry.file) || table.length === entry.rows);
  });
}

function detectId(table: Table, others: string[]): string | undefined {
  for (const pattern of ID_NAMES) {
    const found = others.find((name) => pattern.test(name) && sampleOf(table.text(name)).length > 0);
    if (found) return found;
  }
  const [first] = table.columns.filter(
    ({ name, type }) => type === 'text' && others.includes(name) && !SMILES_NAME.test(name),
  );
  if (!first) return undefined;
  const cells = table.text(first.name);
  return new Set(cells).size === cells.length && !DATE.test(cells[0]) ? first.name : undefined;
}

function detectLabels(table: Table, others: string[]): string[] {
  const candidates = table.columns.filter(({ name }) => others.includes(name) && !ID_NAMES[0].test(name));
  const certain = candidates.filter(({ name }) => THE_LABEL.test(name));
  const numeric = certain.filter(({ type }) => type === 'number');
  const likely = candidates.filter(({ name, type }) =>
    type === 'number' ? !NOT_A_LABEL.test(name) : LABEL_NAME.test(name),
  );
  return ([numeric, likely, certain].find((found) => found.length > 0) ?? []).map(({ name }) => name);
}

export interface Roles {
  id?: string;
  labels: string[];
}

/** Which of the columns other than the structure names the records, and which are labels. */
export function rolesOf(table: Table, file: string, structure: string | undefined, chosenId?: string): Roles {
  const names = table.columns.map(({ name }) => name);
  const others = names.filter((name) => name !== structure);
  const id = chosenId ? findColumn(table.columns, chosenId, file).name : detectId(table, others);
  const entry = catalogueEntry(table, file);
  return {
    id,
    labels: entry
      ? labelsOf(entry, names)
      : detectLabels(
          table,
          others.filter((name) => name !== id),
        ),
  };
}
