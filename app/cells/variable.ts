import { InputError } from '../runtime/errors.ts';
import type { Job } from '../runtime/job.ts';
import { defineTask } from '../runtime/task.ts';
import { counted } from '../runtime/wording.ts';
import type { CellDataset } from './dataset.ts';
import { readH5ad } from './h5ad/file.ts';
import { normalizeRows } from './matrix/csr.ts';
import { matrixAt, type Place } from './matrix/place.ts';
import { blocksOf, dealOf, readSparse } from './matrix/rows.ts';
import type { RowMatrix } from './matrix/store.ts';

/** What was done to a matrix before it was saved: nothing, log1p, or centring too. */
export type Scale = 'counts' | 'logarithms' | 'centred';

export const USUAL_TOTAL = 10_000;
const BINS = 20;
const SCALE_SAMPLE = 256;
/** log1p of a hundred million, which no normalised count reaches. */
const LARGEST_LOGARITHM = 18.5;

export function scaleOf(values: Float32Array): Scale {
  if (values.some((value) => value < 0)) return 'centred';
  return values.every(Number.isInteger) || values.some((value) => value > LARGEST_LOGARITHM) ? 'counts' : 'logarithms';
}

const sumGenes = defineTask(
  'cells.sumGenes',
  (input: { path: string; place: Place; rows: Uint32Array; scale: Scale }) =>
    readH5ad(input.path, (root) => {
      const [csr] = readSparse(matrixAt(root, input.place), dealOf(input.rows));
      const { width, indices, data } = csr;
      for (let i = 0; i < data.length; i++) if (!Number.isFinite(data[i])) data[i] = 0;
      if (input.scale === 'counts') normalizeRows(csr, USUAL_TOTAL);
      const [sums, squares] = [new Float64Array(width), new Float64Array(width)];
      const logged = input.scale === 'logarithms';
      for (let i = 0; i < data.length; i++) {
        const value = logged ? Math.expm1(data[i]) : data[i];
        sums[indices[i]] += value;
        squares[indices[i]] += value * value;
      }
      return { cells: input.rows.length, sums, squares };
    }),
);

/** The `count` genes, ascending, that vary most among `rows`. No other cell is read. */
export async function variableGenes(
  { path, name, genes, matrices }: CellDataset,
  { place, valuesIn }: RowMatrix,
  { rows, count }: { rows: Uint32Array; count: number },
  job: Job,
): Promise<{ columns: Int32Array; scale: Scale }> {
  const cells = rows.length;
  if (cells < 2) {
    throw new InputError(
      `Variable genes cannot be chosen from ${counted(cells, 'cell')} of ${name}.`,
      'Put more cells in train.',
    );
  }
  const sample = rows.filter((_, i) => i % Math.ceil(cells / SCALE_SAMPLE) === 0);
  const stored = matrices.read(place, (matrix) => readSparse(matrix, dealOf(sample))[0].data);
  const scale = scaleOf(stored.filter(Number.isFinite));

  const [sums, squares] = [new Float64Array(genes.length), new Float64Array(genes.length)];
  const calls = Array.from(blocksOf(rows, valuesIn), (block) => sumGenes({ path, place, rows: block, scale }));
  let done = 0;
  for await (const block of job.map(calls)) {
    block.sums.forEach((sum, gene) => (sums[gene] += sum));
    block.squares.forEach((sum, gene) => (squares[gene] += sum));
    job.progress('Finding variable genes', (done += block.cells), cells);
  }
  const means = sums.map((sum) => sum / cells);
  const variances = squares.map((sum, gene) => Math.max(0, sum - sums[gene] * means[gene]) / (cells - 1));
  const scores = scale === 'centred' ? variances : normalisedDispersions(means, variances);
  const ranked = Int32Array.from(genes.keys()).sort((a, b) => scores[b] - scores[a] || a - b);
  return { columns: ranked.slice(0, count).sort(), scale };
}

/**
 * The z-score of each gene's log(variance / mean) among genes of a similar mean (Satija et al. 2015), with the bins
 * and the rule for a gene alone in its bin of scanpy's "seurat" flavour. A constant gene scores -Infinity.
 */
export function normalisedDispersions(means: Float64Array, variances: Float64Array): Float64Array {
  const dispersions = means.map((mean, gene) => Math.log(variances[gene] / mean));
  const levels = means.map(Math.log1p);
  const low = levels.reduce((least, level) => Math.min(least, level), Infinity);
  const span = levels.reduce((most, level) => Math.max(most, level), -Infinity) - low;
  const bins = Array.from({ length: BINS }, (): number[] => []);
  levels.forEach((level, gene) => {
    const bin = Math.ceil(((level - low) / (span || 1)) * BINS) - 1;
    if (Number.isFinite(dispersions[gene])) bins[Math.max(0, bin)].push(gene);
  });
  const scores = new Float64Array(means.length).fill(-Infinity);
  for (const genes of bins) {
    const mean = genes.reduce((sum, gene) => sum + dispersions[gene], 0) / genes.length;
    const spread = Math.sqrt(
      genes.reduce((sum, gene) => sum + (dispersions[gene] - mean) ** 2, 0) / (genes.length - 1),
    );
    for (const gene of genes) scores[gene] = genes.length === 1 ? 1 : (dispersions[gene] - mean) / (spread || 1);
  }
  return scores;
}
