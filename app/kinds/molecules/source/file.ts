import type { SourceFile } from '../../../dataset/dataset.ts';
import type { Table } from '../../../formats/table/table.ts';
import type { Job } from '../../../runtime/job.ts';

export interface Structures {
  smiles: string[];
  /** Why a row has no SMILES at all. */
  faults: ReadonlyMap<number, string>;
}

/** A file of molecules whatever its format, or several as one. */
export interface MoleculeFile {
  sources: SourceFile[];
  table: Table;
  /** The column that holds the SMILES. An SDF has none. */
  smilesColumn?: string;
  /** The rows that are plainly no molecules, such as descriptions, units and totals. */
  notes?: ReadonlySet<number>;
  warnings: string[];
  /** The structures of all rows, or of some. Faults are numbered by their place in the result. */
  structures(job: Job, rows?: Uint32Array): Promise<Structures>;
  /** Of the files that `write` makes, with the dot. */
  extension: string;
  /** The rows as a file of the same format. */
  write(rows: Uint32Array): Iterable<string | Uint8Array>;
}

export function someStructures({ smiles, faults }: Structures, rows: Uint32Array): Structures {
  const own = new Map<number, string>();
  rows.forEach((row, i) => {
    const fault = faults.get(row);
    if (fault !== undefined) own.set(i, fault);
  });
  return { smiles: Array.from(rows, (row) => smiles[row]), faults: own };
}
