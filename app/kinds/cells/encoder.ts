import type { Json } from '../../dataset/dataset.ts';
import { dtypeBytes, type Encoder, type TensorSchema } from '../../dataset/encoder.ts';
import { flagOf } from '../../dataset/optionText.ts';
import { lowerBound } from '../../formats/anndata/matrix/rows.ts';
import { sparseRows } from '../../formats/anndata/stack/matrices.ts';
import type { RowMatrix } from '../../formats/anndata/stack/store.ts';
import { InputError, UsageError } from '../../runtime/errors.ts';
import { sha256 } from '../../runtime/hash.ts';
import { counted, formatCount, listed } from '../../runtime/wording.ts';
import type { CellContext } from './dataset.ts';
import { embeddingWarnings } from './encoding/embeddings.ts';
import { encodeCells, type TensorPlan } from './encoding/encode.ts';
import { describeValues } from './encoding/values.ts';
import { nonFiniteGenes, variableGenes } from './encoding/variable.ts';
import type { MatrixInfo } from './source/contents.ts';
import { findGenes, varTable } from './source/genes.ts';

/** The cells to fit on, and all that are to be encoded. Both ascend. */
interface Cells {
  train: Uint32Array;
  kept: Uint32Array;
}

/** One tensor, and what is said about it. */
interface Part {
  plan: TensorPlan;
  schema: TensorSchema;
  bytes(row: number): number;
  warnings: string[];
}

/** Cells that are read to see how dense a matrix is. */
const SAMPLE = 64;

export async function cellEncoder(context: CellContext, cells: Cells): Promise<Encoder> {
  const { dataset, recipe } = context;
  const counts = dataset.counts && (await countsPart(context, dataset.counts, cells));
  const obsm = chosenObsm(context);
  const embeddings = await Promise.all(obsm.map((entry) => obsmPart(context, entry)));
  if (!counts) {
    const remedy = dataset.layers.length > 0 ? `Choose from ${listed(dataset.layers)} with --layer.` : undefined;
    const keys = ['genes', 'variableGenes', 'normalize', 'log1p'] as const;
    const option = keys.find((key) => recipe.encoding[key]);
    if (option)
      throw new InputError(`${dataset.name} has no X for ${flagOf(option)} to apply to.`, remedy ?? 'Leave it out.');
    if (embeddings.length === 0) {
      const problem = `${dataset.name} has no X and no obsm to make tensors of.`;
      throw new InputError(problem, remedy ?? 'Use --format h5ad to save its split.');
    }
  }
  const parts: Part[] = counts ? [counts, ...embeddings] : embeddings;
  const plans = parts.map(({ plan }) => plan);
  const copied = embeddings.map(({ schema }) => schema.name);
  const clauses = [counts?.method, copied.length > 0 && `${listed(copied)} as stored in the source`].filter(Boolean);
  return {
    tensors: parts.map(({ schema }) => schema),
    rowsPerRecord: 1,
    fitted: counts?.fitted ?? {},
    tables: counts?.tables,
    method: `Each cell was encoded as ${clauses.join(', with ')}.`,
    warnings: [
      ...parts.flatMap(({ warnings }) => warnings),
      ...embeddingWarnings(
        obsm.map(({ name }) => name),
        'Fit embeddings on train alone, and leave these out with --obsm none.',
      ),
    ],
    bytes: (row) => parts.reduce((sum, part) => sum + part.bytes(row), 0),
    encode: (lists) => encodeCells({ stack: dataset.stack, plans, lists, columns: dataset.joined.columns }),
  };
}

function partOf(
  plan: TensorPlan,
  width: number,
  stored: (row: number) => number,
  names?: string[],
): Omit<Part, 'warnings'> {
  const { name, dtype, sparse } = plan;
  const size = dtypeBytes[dtype];
  return {
    plan,
    schema: { name, dtype, shape: [width], layout: { type: sparse ? 'csr' : 'dense' }, ...(names && { names }) },
    bytes: sparse ? (row) => 8 + Math.ceil((4 + size) * stored(row)) : () => size * width,
  };
}

async function countsPart(
  context: CellContext,
  info: MatrixInfo,
  cells: Cells,
): Promise<Part & Pick<Encoder, 'fitted' | 'method' | 'tables'>> {
  const { dataset, recipe } = context;
  const { dtype = 'float32', sparse = false, normalize, log1p } = recipe.encoding;
  const { matrix, valuesIn } = await countsOf(context, info);
  const values = describeValues(context, info);
  const { columns, fitted, which, warnings = [] } = await chooseGenes(context, { matrix, valuesIn }, cells);
  const names = columns ? Array.from(columns, (gene) => dataset.genes[gene]) : dataset.genes;

  const step = Math.ceil(dataset.length / SAMPLE);
  const rows = Uint32Array.from({ length: Math.ceil(dataset.length / step) || 0 }, (_, i) => i * step);
  const sample = sparseRows(dataset.reader, matrix, rows);
  const wanted = columns && new Set(columns);
  const kept = wanted ? sample.indices.filter((gene) => wanted.has(gene)).length : sample.indices.length;
  const share = kept / (rows.reduce((sum, row) => sum + valuesIn(row), 0) || 1);

  if ((recipe.encoding.variableGenes ?? 0) > info.width && names.length === info.width) {
    warnings.push(`${dataset.name} has only ${counted(info.width, 'gene')}, so all are kept.`);
  }
  const steps = [
    normalize && `scaled to a total of ${formatCount(normalize)} over all genes`,
    log1p && 'transformed by log(1 + x)',
  ].filter(Boolean);
  const method = `its values in ${info.keys.join('/')}${values.aside} for ${which}${steps.length > 0 ? `, ${steps.join(' and ')}` : ''}`;
  const plan = { name: 'counts', matrix, normalize, log1p, columns, dtype, sparse };
  return {
    ...partOf(plan, names.length, (row) => share * valuesIn(row), names),
    fitted,
    method,
    tables: { var: varTable(dataset, names, columns) },
    warnings: [...values.warnings, ...warnings],
  };
}

export function countsOf(context: CellContext, info: MatrixInfo): Promise<RowMatrix> {
  return context.stage('cells counts', null, ({ dataset, job }) => dataset.matrices.measured(info, job));
}

function digest(rows: Uint32Array): string {
  return sha256(new Uint8Array(rows.buffer, rows.byteOffset, rows.byteLength));
}

async function chooseGenes(
  context: CellContext,
  matrix: RowMatrix,
  { train, kept }: Cells,
): Promise<{ columns?: Int32Array; fitted: Record<string, Json>; which: string; warnings?: string[] }> {
  const { dataset } = context;
  const { genes, variableGenes: count } = context.recipe.encoding;
  if (genes && count) throw new UsageError('--genes and --variable-genes both choose the genes.', 'Give one of them.');
  if (genes) return { columns: findGenes(dataset, genes), fitted: {}, which: counted(genes.length, 'listed gene') };
  if (!count) return { fitted: {}, which: counted(dataset.genes.length, 'gene') };

  const { columns, scale, unusable } = await context.stage('cells variable genes', [count, digest(train)], ({ job }) =>
    variableGenes(dataset, matrix, { rows: train, count }, job),
  );
  const held = kept.filter((row) => train[lowerBound(train, row)] !== row);
  const spoilt = await context.stage('cells non-finite genes', digest(held), ({ job }) =>
    nonFiniteGenes(dataset, matrix, held, job),
  );
  const holding = (genes: number[]): string =>
    `${counted(genes.length, 'gene holds', 'genes hold')} NaN or an infinite value`;
  const named = (genes: number[]): string => listed(genes.map((gene) => dataset.genes[gene]));
  const chosen = [...columns].filter((gene) => spoilt.has(gene));
  const warnings = [
    unusable.length > 0 && `${holding(unusable)} in train, and cannot be chosen as variable: ${named(unusable)}.`,
    chosen.length > 0 &&
      `Of the variable genes, ${holding(chosen)} outside train, which the tensors keep: ${named(chosen)}.`,
  ].filter((warning) => typeof warning === 'string');
  const by = scale === 'centred' ? 'variance' : 'normalised dispersion';
  return {
    columns,
    fitted: { variableGenes: { by, input: scale, cells: train.length, columns: [...columns] } },
    which: `the ${counted(columns.length, 'gene')} of highest ${by} in the training cells`,
    warnings,
  };
}

function chosenObsm({ dataset, recipe }: CellContext): MatrixInfo[] {
  const names = dataset.obsm.map(({ name }) => name);
  const wanted = recipe.encoding.obsm ?? names;
  if (String(wanted) === 'none' && !names.includes('none')) return [];
  const missing = wanted.find((name) => !names.includes(name));
  if (missing !== undefined) {
    const remedy = names.length > 0 ? `It has ${listed(names, 20)}.` : 'Leave out --obsm.';
    throw new InputError(`${dataset.name} has no matrix "${missing}" in obsm.`, remedy);
  }
  return dataset.obsm.filter(({ name }) => wanted.includes(name));
}

async function obsmPart({ dataset, recipe, job }: CellContext, info: MatrixInfo): Promise<Part> {
  const { name, layout, width, frame } = info;
  const { matrix, valuesIn } = await dataset.matrices.measured(info, job);
  const sparse = Boolean(recipe.encoding.sparse) && layout !== 'dense';
  const others = frame?.others ?? [];
  return {
    ...partOf({ name: `obsm.${name}`, matrix, dtype: 'float32', sparse }, width, valuesIn, frame?.names),
    warnings: others.length > 0 ? [`obsm.${name} leaves out the columns that hold no numbers: ${listed(others)}.`] : [],
  };
}
