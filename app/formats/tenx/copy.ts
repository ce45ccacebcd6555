// Writes the chosen features of a 10x matrix as an h5ad file, in a temporary folder.
import { mkdirSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { InputError } from '../../runtime/errors.ts';
import { inTemporaryFolder } from '../../runtime/files/temporary.ts';
import type { Job } from '../../runtime/job.ts';
import { defineTask } from '../../runtime/task.ts';
import { counted, formatCount } from '../../runtime/wording.ts';
import { readTree } from '../anndata/containers/stored.ts';
import { matrixOf, outOfRange, readOffsets, type SparseMatrix } from '../anndata/matrix/matrix.ts';
import { BLOCK_VALUES, readNumbers } from '../hdf5/slices.ts';
import { find } from '../hdf5/tree.ts';
import { writeHdf5 } from '../hdf5/write.ts';
import { annDataOf, chooseFeatures, selectFeatures, type TenxMatrix } from './annData.ts';
import { Entries, PURPOSE } from './entries.ts';
import type { MarketFiles } from './files.ts';
import { matrixIn, surveyMatrix } from './hdf5.ts';
import { readBarcodes, readFeatures } from './lists.ts';
import { readMarket, type Receiver } from './market.ts';

interface Order {
  name: string;
  modality?: string;
  /** Where to write. */
  file: string;
}

interface Copy {
  add: (cell: number, gene: number, value: number) => void;
  write(): void;
}

function startCopy(names: Omit<TenxMatrix, 'counts'>, kept: Uint32Array | undefined, file: string, job: Job): Copy {
  const { barcodes, features } = names;
  const folder = `${file}-entries`;
  inTemporaryFolder(PURPOSE, () => mkdirSync(folder));
  const entries = new Entries(folder, barcodes.shape[0]);
  const placeOf = new Int32Array(features.symbols.shape[0]).map((_, gene) => (kept ? -1 : gene));
  kept?.forEach((gene, place) => (placeOf[gene] = place));
  return {
    add(cell, gene, value) {
      if (placeOf[gene] >= 0) entries.add(cell, placeOf[gene], value);
    },
    write: () =>
      inTemporaryFolder(PURPOSE, () => {
        const chosen = kept ? selectFeatures(features, kept) : features;
        writeHdf5(file, annDataOf({ barcodes, features: chosen, counts: entries.finish(job) }), () => job.check());
        rmSync(folder, { recursive: true });
      }),
  };
}

export const copyMarket = defineTask('cells.copyMarket', async (order: Order & { market: MarketFiles }, job) => {
  const { name, market, modality, file } = order;
  const [barcodes, features] = [await readBarcodes(market.barcodes), await readFeatures(market.features)];
  const [cells, genes] = [barcodes.shape[0], features.symbols.shape[0]];
  let made!: ReturnType<typeof chooseFeatures> & Copy;
  const receive: Receiver = (rows, columns) => {
    const usual = rows === genes && columns === cells;
    if (!usual && (rows !== cells || columns !== genes)) {
      const size = `${basename(market.matrix)} is ${formatCount(rows)} × ${formatCount(columns)}`;
      const lists = `${basename(market.features)} has ${counted(genes, 'line')} and ${basename(market.barcodes)} has ${formatCount(cells)}`;
      throw new InputError(`${size}, but ${lists}.`, 'Check that they are of one sample, and have no header.');
    }
    const { choice, kept } = chooseFeatures(name, features, modality);
    const { add } = (made = { choice, ...startCopy({ barcodes, features }, kept, file, job) });
    if (!usual) choice.warnings.push(`The rows of ${name} are read as cells, since it has one for each barcode.`);
    return usual ? (gene, cell, value) => add(cell, gene, value) : add;
  };
  await readMarket(market.matrix, receive, job);
  made.write();
  return made.choice;
});

export const copyHdf5 = defineTask('cells.copy10x', ({ name, path, modality, file }: Order & { path: string }, job) =>
  readTree({ name, format: '10x-h5', container: 'hdf5', file: path }, (root) => {
    const { group, choice, kept } = surveyMatrix(root, name, modality);
    const whole = matrixIn(find(root, group));
    const matrix = matrixOf(find(annDataOf(whole), 'X')) as SparseMatrix;
    const offsets = readOffsets(matrix);
    const end = offsets[matrix.height];
    const copy = startCopy(whole, kept, file, job);
    for (let start = offsets[0], cell = 0; start < end; start += BLOCK_VALUES) {
      job.progress('Reading the matrix', start, end);
      const stop = Math.min(end, start + BLOCK_VALUES);
      const [genes, values] = [matrix.indices, matrix.data].map((array) => readNumbers(array, start, stop));
      for (let i = 0; i < genes.length; i++) {
        while (offsets[cell + 1] <= start + i) cell++;
        if (!(genes[i] >= 0 && genes[i] < matrix.width)) throw outOfRange(matrix, genes[i], matrix.width);
        copy.add(cell, genes[i], values[i]);
      }
    }
    copy.write();
    return choice;
  }),
);
