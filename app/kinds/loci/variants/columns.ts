// The columns that sites have, wherever they come from.
import type { CategoryColumn, Column, TextColumn } from '../../../dataset/column.ts';
import { isReference, isSpelt } from '../../../formats/vcf/alleles.ts';
import { editsOf, isComplex } from './alleles/edit.ts';

/** Three times the variants of a human genome, and about as many as a Map of the dropped ones can hold. */
export const MOST_SITES = 16_000_000;

/** Of the cached candidates and labels. Labels go by row, so any change to which sites there are raises it too. */
export const VERSION = 1;

export const NO_LABEL = -1;

/** Categories, and all three of them, so that `y` is the number of alternative alleles even if one never occurs. */
export function genotypeColumn(counts: Int32Array): CategoryColumn {
  return { type: 'category', codes: counts, categories: ['0', '1', '2'] };
}

export function wordAt({ codes, categories }: CategoryColumn, row: number): string {
  return categories[codes[row]] ?? '';
}

export function countRows({ codes, categories }: CategoryColumn, test: (word: string) => boolean): number {
  const hits = categories.map((word) => Number(test(word)));
  return codes.reduce((sum, code) => sum + (hits[code] ?? 0), 0);
}

/** Rows that are equal share one string. */
export function asText(column: CategoryColumn): TextColumn {
  return { type: 'text', values: Array.from(column.codes, (_, row) => wordAt(column, row)) };
}

/** A number for each row, computed once for each pair of words that occurs. */
export function byPair(a: CategoryColumn, b: CategoryColumn, compute: (a: string, b: string) => number): Int32Array {
  const known = new Map<number, number>();
  return a.codes.map((code, row) => {
    const pair = code * b.categories.length + b.codes[row];
    let value = known.get(pair);
    if (value === undefined) known.set(pair, (value = compute(wordAt(a, row), wordAt(b, row))));
    return value;
  });
}

function alleleType(ref: string, alt: string): string {
  const edits = editsOf({ position: 0, ref }, alt);
  if (ref.length === alt.length) return ['reference', 'snp'][edits.length] ?? 'mnp';
  if (isComplex(edits[0])) return 'complex';
  return alt.length > ref.length ? 'insertion' : 'deletion';
}

function siteType(ref: string, alt: string): string {
  const types = new Set(alt.split(',').flatMap((allele) => (isSpelt(allele) ? alleleType(ref, allele) : [])));
  if (types.size === 0) return isReference(alt) ? 'reference' : 'symbolic';
  return types.size === 1 ? [...types][0] : 'mixed';
}

export function alleleColumns(
  ref: CategoryColumn,
  alt: CategoryColumn,
): { ref: Column; alt: Column; type: CategoryColumn } {
  const categories: string[] = [];
  const codes = byPair(ref, alt, (...alleles) => {
    const type = siteType(...alleles);
    return categories.includes(type) ? categories.indexOf(type) : categories.push(type) - 1;
  });
  return { ref: asText(ref), alt: asText(alt), type: { type: 'category', codes, categories } };
}
