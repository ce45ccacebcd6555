/** The sets of MoleculeNet (Wu et al. 2018) that open by name. */
export interface CatalogueEntry {
  name: string;
  about: string;
  file: string;
  rows: number;
  /** The rows of another public copy that is just as whole. */
  otherRows?: number;
  task: 'classification' | 'regression';
  tasks: number;
  smilesColumn: string;
  /** The label columns. Where there are many, they are all columns except these. */
  labels: string[] | { except: string[] };
}

export const MOLNET_PREFIX = 'molnet:';

/** Whether a source is `molnet:NAME`. With a separator in it, it is a path, and could lead anywhere. */
export function namesSet(source: string): boolean {
  return source.startsWith(MOLNET_PREFIX) && !/[/\\]/.test(source);
}

// prettier-ignore
export const catalogue: readonly CatalogueEntry[] = [
  { name: 'bbbp', about: 'Blood-brain barrier penetration', file: 'BBBP.csv', rows: 2050, task: 'classification', tasks: 1, smilesColumn: 'smiles', labels: ['p_np'] },
  { name: 'tox21', about: 'Nuclear receptor and stress response assays', file: 'tox21.csv.gz', rows: 7831, task: 'classification', tasks: 12, smilesColumn: 'smiles', labels: { except: ['smiles', 'mol_id'] } },
  { name: 'hiv', about: 'Inhibition of HIV replication', file: 'HIV.csv', rows: 41127, task: 'classification', tasks: 1, smilesColumn: 'smiles', labels: ['HIV_active'] },
  { name: 'bace', about: 'Inhibition of β-secretase 1', file: 'bace.csv', rows: 1513, task: 'classification', tasks: 1, smilesColumn: 'mol', labels: ['Class'] },
  { name: 'clintox', about: 'FDA approval and toxicity in trials', file: 'clintox.csv.gz', rows: 1491, otherRows: 1484, task: 'classification', tasks: 2, smilesColumn: 'smiles', labels: ['FDA_APPROVED', 'CT_TOX'] },
  { name: 'sider', about: 'Side effects by organ class', file: 'sider.csv.gz', rows: 1427, task: 'classification', tasks: 27, smilesColumn: 'smiles', labels: { except: ['smiles'] } },
  { name: 'esol', about: 'Solubility in water', file: 'delaney-processed.csv', rows: 1128, task: 'regression', tasks: 1, smilesColumn: 'smiles', labels: ['measured log solubility in mols per litre'] },
  { name: 'freesolv', about: 'Hydration free energy', file: 'SAMPL.csv', rows: 642, task: 'regression', tasks: 1, smilesColumn: 'smiles', labels: ['expt'] },
  { name: 'lipophilicity', about: 'Octanol-water distribution (logD 7.4)', file: 'Lipophilicity.csv', rows: 4200, task: 'regression', tasks: 1, smilesColumn: 'smiles', labels: ['exp'] },
];

export function labelsOf({ labels }: CatalogueEntry, columns: readonly string[]): string[] {
  return Array.isArray(labels) ? labels : columns.filter((column) => !labels.except.includes(column));
}
