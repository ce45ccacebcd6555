import { type Frame, frameOf } from '../../../formats/anndata/frame.ts';
import { type Matrix, matrixOf } from '../../../formats/anndata/matrix/matrix.ts';
import { find, type H5Group, Malformed, namesIn } from '../../../formats/hdf5/tree.ts';
import { InputError } from '../../../runtime/errors.ts';
import { counted, formatCount, listed } from '../../../runtime/wording.ts';

const MOST_CELLS = 100_000_000;
const MOST_GENES = 10_000_000;

/** A matrix with a row for each cell. */
export interface MatrixInfo {
  name: string;
  /** Its path in the file. */
  keys: string[];
  layout: Matrix['layout'];
  width: number;
  frame?: { names: string[]; others: string[] };
}

/** What a file holds, as seen through one layer. */
export interface Contents {
  obs: Frame;
  var: Frame;
  genes: string[];
  /** X or the chosen layer, unless the file has no X. */
  counts?: MatrixInfo;
  /** All that --layer can name. */
  layers: string[];
  obsm: MatrixInfo[];
  warnings: string[];
}

export function contentsOf(root: H5Group, file: { name: string; bytes: number }, layer = 'X'): Contents {
  const layers = layersOf(root);
  const keys = layers.get(layer);
  if (!keys && layer !== 'X') {
    const remedy = layers.size > 0 ? `It has ${listed([...layers.keys()], 20)}.` : 'It has no matrix at all.';
    throw new InputError(`${file.name} has no layer "${layer}".`, remedy);
  }
  const varKeys = keys?.[0] === 'raw' ? ['raw', 'var'] : ['var'];
  const obs = frameOf(find(root, 'obs'), 'obs');
  const genes = frameOf(find(root, ...varKeys), varKeys.join('/'));
  checkSize(obs.length, MOST_CELLS, 'cell', file);
  checkSize(genes.length, MOST_GENES, 'gene', file);

  const describe = (name: string, keys: string[]): MatrixInfo | undefined => {
    const matrix = matrixOf(find(root, ...keys));
    if (!matrix) return undefined;
    if (matrix.height !== obs.length) {
      throw new Malformed(`${keys.join('/')} has ${counted(matrix.height, 'row')} for ${counted(obs.length, 'cell')}`);
    }
    checkSize(matrix.width, MOST_GENES, 'column', { ...file, bytes: Infinity });
    const frame = matrix.layout === 'dense' ? matrix.frame : undefined;
    return { name, keys, layout: matrix.layout, width: matrix.width, frame };
  };
  const counts = keys && describe(layer, keys);
  if (keys && counts?.width !== genes.length) {
    throw new Malformed(
      `${keys.join('/')} is not a matrix of numbers with a column for each of ${counted(genes.length, 'gene')}`,
    );
  }
  const entries = namesIn(find(root, 'obsm'));
  const obsm = entries.flatMap((name) => describe(name, ['obsm', name]) ?? []);
  const names = genes.names();

  const warnings = [];
  if (!counts) {
    const remedy = layers.size > 0 ? ` Choose from ${listed([...layers.keys()])} with --layer.` : '';
    warnings.push(`${file.name} has no X, so its cells have no counts.${remedy}`);
  }
  const unused = [
    ...obs.skipped.map((name) => `obs/${name}`),
    ...entries.filter((name) => !obsm.some((entry) => entry.name === name)).map((name) => `obsm/${name}`),
  ];
  if (unused.length > 0) warnings.push(`Left out, being neither a column nor a matrix of numbers: ${listed(unused)}.`);
  const repeats = names.length - new Set(names).size;
  if (repeats > 0) {
    warnings.push(`${counted(repeats, 'gene has', 'genes have')} the name of an earlier one. All are kept, in order.`);
  }
  return { obs, var: genes, genes: names, counts, layers: [...layers.keys()], obsm, warnings };
}

/** A layer that is itself named X or raw is reached as `layers/X` or `layers/raw`. */
function layersOf(root: H5Group): Map<string, string[]> {
  const layers = new Map<string, string[]>();
  if ((find(root, 'X')?.node ?? 'null') !== 'null') layers.set('X', ['X']);
  if (namesIn(find(root, 'raw')).includes('X')) layers.set('raw', ['raw', 'X']);
  for (const name of namesIn(find(root, 'layers'))) {
    layers.set(layers.has(name) ? `layers/${name}` : name, ['layers', name]);
  }
  return layers;
}

/** However it is compressed, each name takes room, so a file has fewer cells or genes than bytes. */
function checkSize(count: number, most: number, noun: string, file: { name: string; bytes: number }): void {
  if (count > file.bytes) throw new Malformed(`it claims ${counted(count, noun)} in ${counted(file.bytes, 'byte')}`);
  if (count > most) {
    const problem = `${file.name} has ${counted(count, noun)}, and Aliquot opens up to ${formatCount(most)}.`;
    throw new InputError(problem, 'Write a part of it to a file of its own.');
  }
}
