// The ALT and GT fields (VCF spec 1.6).

export const GENOTYPE = /^[/|]?(\d+|\.)([/|](\d+|\.))*$/;

/** An ALT that says only that a deletion of an earlier line covers the site. */
export const SPANNING = '*';

/** Whether an upper-case allele is bases, and not a symbol such as <DEL>, a breakend or `*`. */
export function isSpelt(allele: string): boolean {
  return /^[ACGTN]+$/.test(allele);
}

/** Whether an ALT field names no variant, but at most stands for any that was not seen. */
export function isReference(alt: string): boolean {
  return alt === '.' || alt === '<NON_REF>' || alt === '<*>';
}

/** For each copy of the chromosome, 0 for REF, the number of an ALT from 1, or NaN where it is not called. */
export function callsOf(genotype: string): number[] {
  if (genotype.length === 3 && '/|'.includes(genotype[1])) return [Number(genotype[0]), Number(genotype[2])];
  return genotype.replace(/^[/|]/, '').split(/[/|]/).map(Number);
}

export function isPhased(genotype: string): boolean {
  return genotype.includes('|');
}
