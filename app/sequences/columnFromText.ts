import { asCategories, type Column } from '../dataset/column.ts';

const MISSING = /^(|na|n\/a|nan|null)$/i;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

export function columnFromText(cells: string[]): Column {
  const values = cells.map((cell) => (MISSING.test(cell) ? '' : cell));
  if (!values.every((value) => value === '' || NUMBER.test(value))) return asCategories({ type: 'text', values });
  return { type: 'number', values: Float64Array.from(values, (value) => (value === '' ? NaN : Number(value))) };
}
