import { type DescriptorName, descriptorNames } from '../../../../app/kinds/molecules/chemistry/descriptorNames.ts';

export interface ShownDescriptor {
  name: DescriptorName;
  /** For a column. */
  short: string;
  long: string;
  unit?: string;
  decimals: number;
}

export const shownDescriptors: readonly ShownDescriptor[] = [
  { name: 'amw', short: 'MW', long: 'Molecular weight', unit: 'g/mol', decimals: 1 },
  { name: 'CrippenClogP', short: 'cLogP', long: 'cLogP', decimals: 2 },
  { name: 'tpsa', short: 'TPSA', long: 'Polar surface area', unit: 'Å²', decimals: 1 },
  { name: 'NumHBD', short: 'HBD', long: 'H-bond donors', decimals: 0 },
  { name: 'NumHBA', short: 'HBA', long: 'H-bond acceptors', decimals: 0 },
  { name: 'NumRotatableBonds', short: 'RotB', long: 'Rotatable bonds', decimals: 0 },
  { name: 'NumRings', short: 'Rings', long: 'Rings', decimals: 0 },
  { name: 'NumHeavyAtoms', short: 'Atoms', long: 'Heavy atoms', decimals: 0 },
];

/** `table` has a row of `descriptorNames` for each molecule. An unreadable one gets a dash. */
export function formatDescriptor(table: Float32Array, row: number, { name, decimals }: ShownDescriptor): string {
  const value = table[row * descriptorNames.length + descriptorNames.indexOf(name)];
  return Number.isNaN(value) ? '–' : value.toFixed(decimals);
}
