import type { Probe } from '../dataset/kind.ts';
import { InputError } from '../runtime/errors.ts';
import type { Job } from '../runtime/job.ts';
import type { TableOptions } from './options.ts';
import type { Table } from './table.ts';

/** The first rows of a file, or undefined if it is not a table. For telling a file's kind. */
export async function peekTable(_probe: Probe, _options: TableOptions): Promise<Table | undefined> {
  return undefined;
}

/** Reads CSV, TSV, a SMILES list or xlsx, gzipped or not. */
export async function readTable(path: string, _options: TableOptions, _job: Job): Promise<Table> {
  throw new InputError(`This version cannot read ${path}.`);
}
