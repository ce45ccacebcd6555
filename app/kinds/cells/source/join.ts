// One or more files as one AnnData: what `anndata.concat` would make of them, without reading a matrix.
import type { Column } from '../../../dataset/column.ts';
import { disagreement } from '../../../dataset/several/disagreement.ts';
import { nameOfAll } from '../../../dataset/several/names.ts';
import type { Origin } from '../../../formats/anndata/origin.ts';
import { stackColumns, type StackedColumn } from '../../../formats/anndata/stack/frames.ts';
import { agreedColumns } from '../../../formats/anndata/stack/genes.ts';
import { endToEnd } from '../../../formats/anndata/stack/matrices.ts';
import type { Stack } from '../../../formats/anndata/stack/reader.ts';
import { discard } from '../../../runtime/buffers.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { counted, listed } from '../../../runtime/wording.ts';
import { looksFitted } from '../encoding/embeddings.ts';
import { alignGenes, type Alignment, type Join } from './align.ts';
import { checkSize, type MatrixInfo, MOST_CELLS, MOST_GENES, varOf } from './contents.ts';
import { type JoinedOutline, type Outline, outlineOf, outlinesOf } from './outline.ts';

export interface Joined {
  stack: Stack;
  outlines: Outline[];
  columns: StackedColumn[];
  genes: string[];
  /** What several files agree on. That of one file is read when it is needed. */
  var?: { infos: StackedColumn[]; columns: Column[] };
  /** X or the chosen layer, if every file has it. */
  counts?: MatrixInfo;
  /** All that --layer can name. */
  layers: string[];
  obsm: MatrixInfo[];
  /** What joining did that the user may not expect. */
  warnings: string[];
}

export async function joinFiles(
  origins: Origin[],
  { layer, join = 'inner' }: { layer?: string; join?: Join },
  job: Job,
): Promise<Joined> {
  if (origins.length === 1) {
    const outline = await outlineOf(origins[0], layer, (root, { counts }) => ({
      genes: varOf(root, counts?.keys).names(),
    }));
    checkLayer([outline], layer);
    const { cells, columns, genes, counts, layers, obsm } = outline;
    const stack = { origins, starts: [0, cells], suffixed: false };
    return { stack, outlines: [outline], columns, genes, counts, layers, obsm, warnings: [] };
  }
  const { outlines, genes } = await outlinesOf(origins, layer, job);
  checkLayer(outlines, layer);
  const starts = [0];
  for (const { cells } of outlines) starts.push(starts[starts.length - 1] + cells);
  const whole = { name: nameOfAll(origins), bytes: Infinity };
  checkSize(starts[origins.length], MOST_CELLS, 'cell', whole);
  checkSize(genes.names.length, MOST_GENES, 'gene', whole);

  const alignment = alignGenes(outlines, genes.names, join);
  for (const places of new Set(outlines.map((outline) => outline.genes))) discard(places);
  const { others, ...agreed } = agreedColumns(genes, alignment.kept);
  const own = outlines.flatMap(({ counts }) => counts ?? []);
  const counts = own.length === origins.length ? stacked(own, alignment) : undefined;
  const { layers, obsm, lost } = commonMatrices(outlines);
  const repeats = repeatedBarcodes(outlines);
  const fitted = obsm.map(({ name }) => name).filter(looksFitted);
  const warnings = [
    ...alignment.warnings,
    counts && alignment.filled > 0 && fillWarning(alignment.filled, counts.fill),
    repeats > 0 &&
      `${counted(repeats, 'cell has', 'cells have')} the name of one in an earlier file, so every cell's name ends in that of its file, such as "-${origins[0].name}".`,
    lost.length > 0 && `Left out, not being in every file with the same columns: ${listed(lost)}.`,
    others.length > 0 && `Left out of var, not being the same in every file: ${listed(others)}.`,
    fitted.length > 0 &&
      `If ${listed(fitted)} in obsm ${fitted.length === 1 ? 'was' : 'were'} fitted on each file alone, cells of different files are not in one space.`,
  ].filter((warning) => typeof warning === 'string');
  return {
    stack: { origins, starts, suffixed: repeats > 0 },
    outlines: outlines.map(({ genes: _, barcodes: __, ...outline }) => outline),
    columns: stackColumns(outlines),
    genes: alignment.kept.map((gene) => genes.names[gene]),
    ...{ var: agreed, counts, layers, obsm, warnings },
  };
}

/** A file may well have no X. */
function checkLayer(outlines: Outline[], layer = 'X'): void {
  const lacking = outlines.find(({ counts }) => !counts);
  if (!lacking || layer === 'X') return;
  const { name, layers } = lacking;
  const remedy = layers.length > 0 ? `has ${listed(layers, 20)}.` : 'has no matrix at all.';
  const other = outlines.find(({ counts }) => counts);
  if (!other) throw new InputError(`${name} has no layer "${layer}".`, `It ${remedy}`);
  throw disagreement([other.name, `has a layer "${layer}"`], [name, 'has no layer of that name'], `${name} ${remedy}`);
}

function fillWarning(genes: number, fill: number): string {
  const value = fill === 0 ? '0, as if they were not expressed' : 'NaN, as anndata fills dense matrices';
  return `${counted(genes, 'gene is', 'genes are')} not in every file. Where a file lacks one, its cells get ${value}.`;
}

function stacked(matrices: MatrixInfo[], alignment?: Alignment): MatrixInfo {
  const [first] = matrices;
  const layout = matrices.every((matrix) => matrix.layout === first.layout) ? first.layout : 'csr';
  return {
    ...first,
    layout,
    width: alignment?.kept.length ?? first.width,
    fill: layout === 'dense' && alignment?.filled ? NaN : 0,
    pieces: matrices.map(({ pieces: [piece] }, file) => ({ ...piece, columns: alignment?.columns[file] })),
  };
}

function commonMatrices(outlines: Outline[]): { layers: string[]; obsm: MatrixInfo[]; lost: string[] } {
  const layers = outlines[0].layers.filter((name) => outlines.every((outline) => outline.layers.includes(name)));
  const obsm = outlines[0].obsm.flatMap(({ name, width, frame }) => {
    const alike = (entry: MatrixInfo): boolean =>
      entry.name === name && entry.width === width && String(entry.frame?.names) === String(frame?.names);
    const entries = outlines.flatMap((outline) => outline.obsm.filter(alike));
    return entries.length === outlines.length ? [stacked(entries)] : [];
  });
  const namesOf = (some: { layers: string[]; obsm: MatrixInfo[] }): string[] => [
    ...some.layers.map((name) => (/^(X$|raw$|layers\/)/.test(name) ? name : `layers/${name}`)),
    ...some.obsm.map(({ name }) => `obsm/${name}`),
  ];
  const kept = new Set(namesOf({ layers, obsm }));
  return { layers, obsm, lost: [...new Set(outlines.flatMap(namesOf))].filter((name) => !kept.has(name)) };
}

function repeatedBarcodes(outlines: JoinedOutline[]): number {
  const hashes = endToEnd(outlines.map(({ barcodes }) => barcodes)).sort();
  return hashes.reduce((count, hash, i) => (hash === hashes[i - 1] ? count + 1 : count), 0);
}
