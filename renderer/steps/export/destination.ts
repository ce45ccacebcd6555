import { derivedName, folderOf } from '../../host/paths.ts';

/** What the dialog can write: one of the recipe's formats, or the workflow that makes a bundle on a cluster. */
export type Product = 'bundle' | 'native' | 'h5ad' | 'workflow';

const endings: Record<Product, string> = {
  bundle: '-bundle',
  native: '-split',
  h5ad: '-split.h5ad',
  workflow: '-workflow',
};

/** Beside the source if that is in the user's own folder and not among the installed samples, else in that folder. */
export function suggestedPath(source: string, home: string, product: Product): string {
  const inside = /[\\/]$/.test(home) ? home : home + (home.includes('\\') ? '\\' : '/');
  const own = source.startsWith(inside) && !/[\\/]resources[\\/]samples[\\/]/.test(source);
  return (own ? folderOf(source) : inside) + derivedName(source, endings[product]);
}
