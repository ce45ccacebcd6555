import type { Value } from '../dataset/column.ts';
import type { SourceRecord } from '../dataset/dataset.ts';
import type { AnnData, AnnDataMatrix } from '../formats/anndata/compose.ts';
import { type Csr, fromDense, stack, toDense } from '../formats/anndata/matrix/csr.ts';
import type { CellData, CellMetadata } from '../kinds/cells/dataset.ts';
import { InputError } from '../runtime/errors.ts';

/** What one record adds to an AnnData. */
export interface AnnDataRow {
  name?: string;
  x: ArrayLike<number>;
  obs?: Record<string, Value | boolean>;
  obsm?: Record<string, ArrayLike<number>>;
}

type Records<T> = Iterable<T> | AsyncIterable<T>;
type CellRecord = SourceRecord<CellData, CellMetadata>;

function cellRow({ data, metadata }: CellRecord): AnnDataRow {
  return { name: metadata.cell_id, x: data.counts, obs: data.obs, obsm: data.obsm };
}

/** Gathers records in memory for `writeH5ad`, with X as CSR. Records of other kinds than cells need `toRow`. */
export function collectAnnData(records: Records<CellRecord>): Promise<AnnData>;
export function collectAnnData<T>(records: Records<T>, toRow: (record: T) => AnnDataRow): Promise<AnnData>;
export async function collectAnnData(records: Records<CellRecord>, toRow = cellRow): Promise<AnnData> {
  const rows: (Omit<AnnDataRow, 'x'> & { x: Csr })[] = [];
  for await (const record of records) {
    const row = toRow(record);
    rows.push({ ...row, x: sparseRow(row.x) });
  }
  if (rows.length === 0) return {};
  const keysOf = (slot: 'obs' | 'obsm') => [...new Set(rows.flatMap((row) => Object.keys(row[slot] ?? {})))];
  const { width, ...arrays } = stackRows(
    rows.map(({ x }) => x),
    'x',
  );
  const embedding = (key: string): AnnDataMatrix => {
    const matrix = stackRows(
      rows.map(({ obsm }) => sparseRow(obsm?.[key] ?? [])),
      `obsm.${key}`,
    );
    return { shape: [rows.length, matrix.width], data: toDense(matrix) };
  };
  return {
    X: { shape: [rows.length, width], ...arrays },
    obsNames: rows.map(({ name }, i) => name ?? String(i)),
    obs: Object.fromEntries(keysOf('obs').map((key) => [key, rows.map(({ obs }) => obs?.[key] ?? null)])),
    obsm: Object.fromEntries(keysOf('obsm').map((key) => [key, embedding(key)])),
  };
}

function sparseRow(values: ArrayLike<number>): Csr {
  return fromDense(Float32Array.from(values), 1, values.length);
}

function stackRows(rows: Csr[], name: string): Csr {
  const odd = rows.findIndex(({ width }) => width !== rows[0].width);
  if (odd < 0) return stack(rows);
  const problem = `Record ${odd} has ${rows[odd].width} values in ${name}, and the first has ${rows[0].width}.`;
  throw new InputError(problem, 'Give every record the same number.');
}
