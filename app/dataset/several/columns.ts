// Columns of several files, joined by name.
import { asCategories, type Column, type ColumnInfo, valueAt } from '../column.ts';
import { checkAgreement } from './disagreement.ts';

/** The columns of any file, in the order in which they first occur. Numbers cannot be joined with words. */
export function joinInfos(files: readonly { name: string; columns: ColumnInfo[] }[]): ColumnInfo[] {
  const typesIn = files.map(({ columns }) => new Map(columns.map(({ name, type }) => [name, type])));
  return Array.from(new Set(typesIn.flatMap((types) => [...types.keys()])), (name) => {
    const types = typesIn.map((own) => own.get(name));
    checkAgreement(
      files,
      (_, i) => types[i] && `has ${types[i] === 'number' ? 'numbers' : 'words'} in the column "${name}"`,
      'Give the column one type in both, or rename it in one.',
    );
    return { name, type: types.includes('number') ? 'number' : types.includes('category') ? 'category' : 'text' };
  });
}

/** One column after another, as the `type` that `joinInfos` gave. Values are missing where a file has no such column. */
export function joinColumns(type: Column['type'], parts: readonly { length: number; column?: Column }[]): Column {
  if (type === 'text') {
    const values = parts.flatMap(({ length, column }) =>
      Array.from({ length }, (_, row) => String((column && valueAt(column, row)) ?? '')),
    );
    return { type, values };
  }
  const total = parts.reduce((sum, { length }) => sum + length, 0);
  let at = 0;
  if (type === 'number') {
    const values = new Float64Array(total).fill(NaN);
    for (const { length, column } of parts) {
      if (column?.type === 'number') values.set(column.values, at);
      at += length;
    }
    const integer = parts.every(({ column }) => !column || (column.type === 'number' && column.integer));
    return { type, values, ...(integer && { integer }) };
  }
  const codes = new Int32Array(total).fill(-1);
  const codeOf = new Map<string, number>();
  for (const { length, column } of parts) {
    const own = column && asCategories(column);
    const recoded = own?.categories.map((name) => codeOf.get(name) ?? codeOf.set(name, codeOf.size).size - 1) ?? [];
    own?.codes.forEach((code, row) => (codes[at + row] = recoded[code] ?? -1));
    at += length;
  }
  return { type, codes, categories: [...codeOf.keys()] };
}
