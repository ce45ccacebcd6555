import type { CategoryColumn } from '../../../../dataset/column.ts';
import { counted } from '../../../../runtime/wording.ts';
import { countRows } from '../columns.ts';

/** Its reads look like those of two alternative alleles, so the user must know that it counts as one. */
export function haploidWarnings(genotype: CategoryColumn, name: string): string[] {
  const count = countRows(genotype, (calls) => /^[/|]?[1-9]\d*$/.test(calls));
  if (count === 0) return [];
  return [
    `${name} has ${counted(count, 'haploid call')} of an ALT. The label counts alleles, so it is 1 there, not 2.`,
  ];
}
