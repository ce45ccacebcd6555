import type { Column } from '../../../dataset/column.ts';
import type { TableOptions } from '../options.ts';
import { typeColumn } from './typing.ts';

/** Columns that describe sequences or intervals, and what is doubtful in them. */
export interface Annotations {
  columns: Map<string, Column>;
  warnings: string[];
}

/** Types text as a table's cells are typed. `place` says where a row is, for messages. */
export function annotationsFromText(
  cells: Iterable<[string, string[]]>,
  place: (row: number) => string,
  bounds: TableOptions['bounds'],
): Annotations {
  const typed = Array.from(cells, ([name, text]) => ({
    name,
    ...typeColumn(name, text, { place, likely: () => 'point', keepBounds: bounds === 'keep' }),
  }));
  return {
    columns: new Map(typed.map(({ name, column }) => [name, column])),
    warnings: typed.flatMap(({ warnings }) => warnings),
  };
}
