import { type Column, findColumn, takeRows, type Value, valueAt } from '../../dataset/column.ts';
import type { Dataset } from '../../dataset/dataset.ts';
import type { Context } from '../../dataset/kind.ts';
import { flagOf } from '../../dataset/optionText.ts';
import type { Probe } from '../../dataset/probe.ts';
import { checkAgreement } from '../../dataset/several/disagreement.ts';
import { nameOfAll } from '../../dataset/several/names.ts';
import { ascending } from '../../formats/anndata/matrix/rows.ts';
import { type Prepared, prepareOrigin } from '../../formats/anndata/origin.ts';
import { obsRows } from '../../formats/anndata/stack/frames.ts';
import { denseRows } from '../../formats/anndata/stack/matrices.ts';
import { StackReader } from '../../formats/anndata/stack/reader.ts';
import { MatrixStore } from '../../formats/anndata/stack/store.ts';
import { once } from '../../formats/hdf5/tree.ts';
import { tableOptions } from '../../formats/table/options.ts';
import { noSide, sideOf } from '../../formats/table/sideColumns.ts';
import { UsageError } from '../../runtime/errors.ts';
import { fewAtATime } from '../../runtime/fewAtATime.ts';
import type { Job } from '../../runtime/job.ts';
import type { CellRecipe } from './options.ts';
import { type MatrixInfo, varOf } from './source/contents.ts';
import { describe } from './source/describe.ts';
import { type Joined, joinFiles } from './source/join.ts';
import { cellLabel } from './source/label.ts';
import { obsColumn, obsNames } from './source/obs.ts';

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
  extends Dataset<CellData, CellMetadata>, Pick<Joined, 'stack' | 'genes' | 'counts' | 'layers' | 'obsm'> {
  joined: Joined;
  /** The genes' annotations, in the order of `genes`. */
  readonly var: Record<string, Column>;
  reader: StackReader;
  matrices: MatrixStore;
}

type Parts = Pick<CellDataset, 'joined' | 'sources' | 'files' | 'reader' | 'matrices' | 'close'>;

export async function openCells(probes: Probe[], source: CellRecipe['source'], job: Job): Promise<CellDataset> {
  const [idle] = Object.entries(source).filter(([key, value]) => key in tableOptions && value !== undefined);
  if (idle && !source.sideTable) {
    throw new UsageError(`${flagOf(idle[0])} does not apply to cells without a side table.`, 'Leave it out.');
  }
  const closers: (() => Promise<void> | void)[] = [];
  const close = async (): Promise<void> => {
    for (const closer of closers.splice(0).reverse()) await closer();
  };
  try {
    const prepared = await fewAtATime(probes, async (probe): Promise<Prepared> => {
      const one = await prepareOrigin(probe, source, job);
      closers.push(() => one.release());
      return one;
    });
    const joined = await joinFiles(
      prepared.map(({ origin }) => origin),
      source,
      job,
    );
    const { outlines, counts, obsm } = joined;
    checkAgreement(
      outlines,
      (file) => (file.counts ? 'has X' : 'has no X'),
      'Choose a layer that both have with --layer.',
    );
    const reader = await StackReader.open(joined.stack);
    const matrices = new MatrixStore(reader);
    closers.push(
      () => matrices.close(),
      () => reader.close(),
    );
    if (source.inMemory) for (const matrix of counts ? [counts, ...obsm] : obsm) await matrices.load(matrix, job);

    const sources = probes.map(({ path, name }, file) => ({ path, name, length: outlines[file].cells }));
    const files = [...new Set([...sources.map(({ path }) => path), ...prepared.flatMap((one) => one.files)])];
    const parts = { joined, sources, files, reader, matrices, close };
    const own = datasetOf(parts);
    const side = await sideOf(own, source, { options: source }, job);
    const dataset = side === noSide ? own : datasetOf(parts, side);
    const label = (await cellLabel(dataset, side.infos, job)) ?? (await cellLabel(dataset, own.columns, job));
    return Object.assign(dataset, { labels: label ? [label] : [] });
  } catch (error) {
    await close();
    throw error;
  }
}

function annotationsOf({ joined, reader }: Parts): Record<string, Column> {
  const agreed = joined.var;
  if (agreed) return Object.fromEntries(agreed.infos.map(({ name }, i) => [name, agreed.columns[i]]));
  return reader.read(0, (root) => {
    const frame = varOf(root, joined.counts?.keys);
    return Object.fromEntries(frame.columns.map(({ name }) => [name, frame.column(name).read()]));
  });
}

function datasetOf(parts: Parts, side = noSide): CellDataset {
  const { joined, sources, reader, matrices } = parts;
  const { stack, genes, counts, layers, obsm } = joined;
  const name = nameOfAll(sources);
  const annotations = once(() => annotationsOf(parts));
  const infos = [...joined.columns.map(({ name, type }) => ({ name, type })), ...side.infos];
  const { facts, warnings } = describe(joined, name);

  return {
    ...parts,
    ...{ kind: 'cells', name, noun: 'cell', length: stack.starts[sources.length], columns: infos, labels: [] },
    ...{ files: [...parts.files, ...side.files], stack, genes, counts, layers, obsm },
    warnings: [...warnings, ...side.warnings],
    facts: { ...facts, ...side.facts },

    get var() {
      return annotations();
    },

    async column(wanted, job) {
      const column = findColumn(infos, wanted, name);
      return (
        side.columns.get(column.name) ?? obsColumn(reader, joined.outlines, joined.columns[infos.indexOf(column)], job)
      );
    },

    async ids(rows, job) {
      const { sorted, places } = ascending(rows);
      const names = await obsNames(reader, sorted, job);
      return Array.from(places, (place) => names[place]);
    },

    async records(rows, job) {
      const { sorted, places } = ascending(rows);
      const rowsOf = async (matrix: MatrixInfo) => {
        const values = denseRows(reader, await matrices.byRows(matrix, job), sorted);
        return (place: number) => values.slice(place * matrix.width, (place + 1) * matrix.width);
      };
      const countsAt = counts ? await rowsOf(counts) : () => new Float32Array();
      const embeddings = await Promise.all(obsm.map(rowsOf));
      const { names, columns } = obsRows(reader, joined.columns, sorted);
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
