import { basename } from 'node:path';
import { type Column, findColumn, takeRows, type Value, valueAt } from '../../dataset/column.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Context } from '../../dataset/kind.ts';
import { flagOf } from '../../dataset/optionText.ts';
import type { Probe } from '../../dataset/probe.ts';
import { H5adFile, readH5ad } from '../../formats/anndata/file.ts';
import { frameOf } from '../../formats/anndata/frame.ts';
import { ascending, dealOf, readDense } from '../../formats/anndata/matrix/rows.ts';
import { MatrixStore } from '../../formats/anndata/matrix/store.ts';
import { type Origin, type Prepared, prepareOrigin } from '../../formats/anndata/origin.ts';
import { find, once } from '../../formats/hdf5/tree.ts';
import { tableOptions } from '../../formats/table/options.ts';
import { noSide, sideOf } from '../../formats/table/sideColumns.ts';
import { UsageError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import { defineTask } from '../../runtime/task.ts';
import type { CellRecipe } from './options.ts';
import { type Contents, contentsOf, type MatrixInfo } from './source/contents.ts';
import { checkIsH5ad } from './source/detect.ts';
import { cellLabel } from './source/label.ts';

export interface CellData {
  /** A value for each gene, from X or the chosen layer. Empty if the file has no X. */
  counts: Float32Array;
  obs: Record<string, Value>;
  obsm: Record<string, Float32Array>;
}

export interface CellMetadata {
  index: number;
  cell_id: string;
}

export interface CellDataset
  extends Dataset<CellData, CellMetadata>, Pick<Contents, 'genes' | 'counts' | 'layers' | 'obsm'> {
  origin: Origin;
  /** The genes' annotations, in the order of `genes`. */
  readonly var: Record<string, Column>;
  matrices: MatrixStore;
}

/** Names take microseconds each to read, so more than this many are read on another thread. */
const MOST_INLINE_NAMES = 10_000;

const readTexts = defineTask('cells.texts', ({ origin, column }: { origin: Origin; column: string }) =>
  readH5ad(origin, (root) => frameOf(find(root, 'obs'), 'obs').column(column).read()),
);

const readNames = defineTask('cells.names', ({ origin, rows }: { origin: Origin; rows: Uint32Array }) =>
  readH5ad(origin, (root) => frameOf(find(root, 'obs'), 'obs').names(rows)),
);

export async function openCells([probe]: Probe[], source: CellRecipe['source'], job: Job): Promise<CellDataset> {
  checkIsH5ad(probe);
  const { path } = probe;
  const { layer, inMemory } = source;
  const [idle] = Object.entries(source).filter(([key, value]) => key in tableOptions && value !== undefined);
  if (idle && !source.sideTable) {
    throw new UsageError(`${flagOf(idle[0])} does not apply to cells without a side table.`, 'Leave it out.');
  }
  const prepared = await prepareOrigin(probe, source, job);
  const file = await H5adFile.open(prepared.origin).catch(async (error: unknown) => {
    await prepared.release();
    throw error;
  });
  const matrices = new MatrixStore(prepared.origin, file);
  const close = async (): Promise<void> => {
    file.close();
    await matrices.close();
    await prepared.release();
  };
  try {
    const contents = file.read((root) => contentsOf(root, { name: basename(path), bytes: file.bytes }, layer));
    const { counts, obsm } = contents;
    if (inMemory) for (const { keys } of counts ? [counts, ...obsm] : obsm) await matrices.load(keys, job);
    const own = datasetOf(prepared, file, contents, matrices, close);
    const side = await sideOf(own, source, { options: source }, job);
    const dataset = side === noSide ? own : datasetOf(prepared, file, contents, matrices, close, side);
    const label = (await cellLabel(dataset, side.infos, job)) ?? (await cellLabel(dataset, own.columns, job));
    return Object.assign(dataset, { labels: label ? [label] : [] });
  } catch (error) {
    await close();
    throw error;
  }
}

function datasetOf(
  { origin, files }: Prepared,
  file: H5adFile,
  contents: Contents,
  matrices: MatrixStore,
  close: () => Promise<void>,
  side = noSide,
): CellDataset {
  const { obs, genes, counts, layers, obsm } = contents;
  const name = basename(origin.path);
  const annotations = once(() =>
    file.read(() =>
      Object.fromEntries(contents.var.columns.map(({ name }) => [name, contents.var.column(name).read()])),
    ),
  );
  const infos = [...obs.columns, ...side.infos];

  return {
    ...{ kind: 'cells', name, noun: 'cell', length: obs.length, columns: infos, labels: [] },
    ...{ origin, files: [...files, ...side.files], genes, counts, layers, obsm, matrices, close },
    sources: [{ path: origin.path, name, length: obs.length }],
    warnings: [...file.warnings, ...contents.warnings, ...side.warnings],
    facts: {
      format: file.format,
      ...(file.modality && { modality: file.modality }),
      genes: genes.length,
      matrix: counts?.layout ?? 'none',
      layers,
      obsm: obsm.map((entry) => entry.name),
      ...side.facts,
    },

    get var() {
      return annotations();
    },

    async column(wanted, job) {
      const { name: column, type } = findColumn(infos, wanted, name);
      const added = side.columns.get(column);
      if (added) return added;
      if (type === 'text' && obs.length > MOST_INLINE_NAMES) return job.run(readTexts({ origin, column }));
      return file.read(() => obs.column(column).read());
    },

    async ids(rows, job) {
      const { sorted, places } = ascending(rows);
      const inline = sorted.length <= MOST_INLINE_NAMES;
      const names = inline ? file.read(() => obs.names(sorted)) : await job.run(readNames({ origin, rows: sorted }));
      return Array.from(places, (place) => names[place]);
    },

    async records(rows, job) {
      const { sorted, places } = ascending(rows);
      const rowsOf = async ({ keys, width }: MatrixInfo) => {
        const [values] = matrices.read(await matrices.byRows(keys, job), (matrix) => readDense(matrix, dealOf(sorted)));
        return (place: number) => values.slice(place * width, (place + 1) * width);
      };
      const countsAt = counts ? await rowsOf(counts) : () => new Float32Array();
      const embeddings = await Promise.all(obsm.map(rowsOf));
      const names = file.read(() => obs.names(sorted));
      const columns = file.read(() => obs.columns.map((column) => obs.column(column.name).read(sorted)));
      for (const added of side.columns.values()) columns.push(takeRows(added, sorted));
      return Array.from(places, (place) => ({
        data: {
          counts: countsAt(place),
          obs: Object.fromEntries(infos.map((column, i) => [column.name, valueAt(columns[i], place)])),
          obsm: Object.fromEntries(obsm.map((entry, i) => [entry.name, embeddings[i](place)])),
        },
        metadata: { index: sorted[place], cell_id: names[place] },
      }));
    },

    unreadable: async () => new Map(),
  };
}

export type CellContext = Context<CellDataset, CellRecipe>;
