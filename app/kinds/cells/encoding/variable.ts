import { normalizeRows, zeroNonFinite } from '../../../formats/anndata/matrix/csr.ts';
import { blocksOf } from '../../../formats/anndata/matrix/rows.ts';
import { narrowed, sparseRows, type Stacked } from '../../../formats/anndata/stack/matrices.ts';
import { readStack, type Stack } from '../../../formats/anndata/stack/reader.ts';
import type { RowMatrix } from '../../../formats/anndata/stack/store.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { counted, listed } from '../../../runtime/wording.ts';
import type { CellDataset } from '../dataset.ts';
import { type Scale, scaleOf } from '../source/scale.ts';

/** How a matrix is taken when its genes are ranked, as the manifest records it. */
const inputs = { counts: 'counts', normalised: 'counts', logged: 'logarithms', scaled: 'centred' } as const;

type Input = (typeof inputs)[Scale];

export const USUAL_TOTAL = 10_000;
const BINS = 20;
const SCALE_SAMPLE = 256;

interface Block {
  stack: Stack;
  matrix: Stacked;
  rows: Uint32Array;
}

const sumGenes = defineTask('cells.sumGenes', (input: Block & { scale: Input }) =>
  readStack(input.stack, (reader) => {
    const csr = sparseRows(reader, input.matrix, input.rows);
    const { width, indices, data } = csr;
    const nonFinite = zeroNonFinite(csr);
    if (input.scale === 'counts') normalizeRows(csr, USUAL_TOTAL);
    const [sums, squares] = [new Float64Array(width), new Float64Array(width)];
    const logged = input.scale === 'logarithms';
    for (let i = 0; i < data.length; i++) {
      const value = logged ? Math.expm1(data[i]) : data[i];
      sums[indices[i]] += value;
      squares[indices[i]] += value * value;
    }
    return { cells: input.rows.length, sums, squares, nonFinite };
  }),
);

const scanGenes = defineTask('cells.scanGenes', ({ stack, matrix, rows }: Block) =>
  readStack(stack, (reader) => zeroNonFinite(sparseRows(reader, matrix, rows))),
);

/** The genes that hold NaN or an infinite value in any of `rows`. */
export async function nonFiniteGenes(
  { stack }: CellDataset,
  { matrix, valuesIn }: RowMatrix,
  rows: Uint32Array,
  job: Job,
): Promise<Set<number>> {
  const found = new Set<number>();
  const calls = Array.from(blocksOf(rows, valuesIn), (block) =>
    scanGenes({ stack, matrix: narrowed(matrix, stack, block), rows: block }),
  );
  for await (const genes of job.map(calls)) for (const gene of genes) found.add(gene);
  return found;
}

/**
 * The `count` genes, ascending, that vary most among `rows`. No other cell is read. A gene that holds NaN or an infinite
 * value there has no variance, and is among the `unusable`, which take no part.
 */
export async function variableGenes(
  { stack, name, genes, reader }: CellDataset,
  { matrix, valuesIn }: RowMatrix,
  { rows, count }: { rows: Uint32Array; count: number },
  job: Job,
): Promise<{ columns: Int32Array; scale: Input; unusable: number[] }> {
  const cells = rows.length;
  if (cells < 2) {
    throw new InputError(
      `Variable genes cannot be chosen from ${counted(cells, 'cell')} of ${name}.`,
      'Put more cells in train.',
    );
  }
  const sample = rows.filter((_, i) => i % Math.ceil(cells / SCALE_SAMPLE) === 0);
  const scale = inputs[scaleOf(sparseRows(reader, matrix, sample).data)];

  const [sums, squares] = [new Float64Array(genes.length), new Float64Array(genes.length)];
  const calls = Array.from(blocksOf(rows, valuesIn), (block) =>
    sumGenes({ stack, matrix: narrowed(matrix, stack, block), rows: block, scale }),
  );
  const nonFinite = new Set<number>();
  let done = 0;
  for await (const block of job.map(calls)) {
    block.sums.forEach((sum, gene) => (sums[gene] += sum));
    block.squares.forEach((sum, gene) => (squares[gene] += sum));
    for (const gene of block.nonFinite) nonFinite.add(gene);
    job.progress('Finding variable genes', (done += block.cells), cells);
  }
  const usable = Int32Array.from(genes.keys()).filter((gene) => !nonFinite.has(gene));
  if (usable.length === 0 && nonFinite.size > 0) {
    throw new InputError(
      `Variable genes cannot be chosen from ${name}: every gene holds NaN or an infinite value (${listed(genes, 3)}).`,
      'Choose counts with --layer, or remove the cells that hold such values.',
    );
  }
  const means = Float64Array.from(usable, (gene) => sums[gene] / cells);
  const variances = Float64Array.from(
    usable,
    (gene, i) => Math.max(0, squares[gene] - sums[gene] * means[i]) / (cells - 1),
  );
  const scores = scale === 'centred' ? variances : normalisedDispersions(means, variances);
  const ranked = Int32Array.from(usable.keys()).sort((a, b) => scores[b] - scores[a] || a - b);
  const columns = ranked.slice(0, count).map((place) => usable[place]);
  return { columns: columns.sort(), scale, unusable: [...nonFinite].sort((a, b) => a - b) };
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
