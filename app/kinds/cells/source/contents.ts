import { type Frame, frameOf } from '../../../formats/anndata/frame.ts';
import { type Matrix, matrixOf } from '../../../formats/anndata/matrix/matrix.ts';
import type { StackedColumn } from '../../../formats/anndata/stack/frames.ts';
import { pieceOf, type Stacked } from '../../../formats/anndata/stack/matrices.ts';
import { find, type H5Group, Malformed, namesIn, Unreadable } from '../../../formats/hdf5/tree.ts';
import { InputError } from '../../../runtime/errors.ts';
import { counted, formatCount } from '../../../runtime/wording.ts';
import { sampledScale, type Scale } from './scale.ts';

export const MOST_CELLS = 100_000_000;
export const MOST_GENES = 10_000_000;

/** A matrix with a row for each cell. */
export interface MatrixInfo extends Stacked {
  name: string;
  /** CSR if the files differ. */
  layout: Matrix['layout'];
  frame?: { names: string[]; others: string[] };
}

/** What one file holds, as seen through one layer. It is plain data. */
export interface Contents {
  cells: number;
  columns: StackedColumn[];
  /** X or the chosen layer, unless the file has no X. */
  counts?: MatrixInfo;
  /** What its values look like, if that can be told. */
  scale?: Scale;
  /** If they are not counts, the layers that look as if they were. */
  countLayers: string[];
  /** All that --layer can name. */
  layers: string[];
  obsm: MatrixInfo[];
  /** What is neither a column nor a matrix of numbers. */
  unused: string[];
}

/** The frame of the genes of a matrix. */
export function varOf(root: H5Group, keys?: string[]): Frame {
  const varKeys = keys?.[0] === 'raw' ? ['raw', 'var'] : ['var'];
  return frameOf(find(root, ...varKeys), varKeys.join('/'));
}

export function contentsOf(root: H5Group, file: { name: string; bytes: number }, layer = 'X'): Contents {
  const layers = layersOf(root);
  const keys = layers.get(layer);
  const obs = frameOf(find(root, 'obs'), 'obs');
  const genes = varOf(root, keys);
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
    return { name, keys, layout: matrix.layout, width: matrix.width, frame, fill: 0, pieces: [pieceOf(matrix, keys)] };
  };
  const counts = keys && describe(layer, keys);
  if (keys && counts?.width !== genes.length) {
    throw new Malformed(
      `${keys.join('/')} is not a matrix of numbers with a column for each of ${counted(genes.length, 'gene')}`,
    );
  }
  const entries = namesIn(find(root, 'obsm'));
  const obsm = entries.flatMap((name) => describe(name, ['obsm', name]) ?? []);
  const unused = [
    ...obs.skipped.map((name) => `obs/${name}`),
    ...entries.filter((name) => !obsm.some((entry) => entry.name === name)).map((name) => `obsm/${name}`),
  ];
  const scale = keys && scaleAt(root, keys);
  const others = scale && scale !== 'counts' ? [...layers].filter(([name]) => name !== layer) : [];
  const countLayers = others.filter(([, keys]) => scaleAt(root, keys) === 'counts').map(([name]) => name);
  return {
    cells: obs.length,
    columns: obs.columns,
    counts,
    scale,
    countLayers,
    layers: [...layers.keys()],
    obsm,
    unused,
  };
}

/** A split needs no values, so a matrix that cannot be read is an error only to what asks for its cells. */
function scaleAt(root: H5Group, keys: string[]): Scale | undefined {
  try {
    const matrix = matrixOf(find(root, ...keys));
    return matrix && sampledScale(matrix);
  } catch (error) {
    if (error instanceof Malformed || error instanceof Unreadable) return undefined;
    throw error;
  }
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

/** HDF5 does not compress names, so such a file has fewer cells or genes than bytes. */
export function checkSize(count: number, most: number, noun: string, file: { name: string; bytes: number }): void {
  if (count > file.bytes) throw new Malformed(`it claims ${counted(count, noun)} in ${counted(file.bytes, 'byte')}`);
  if (count > most) {
    const problem = `${file.name} has ${counted(count, noun)}, and Aliquot opens up to ${formatCount(most)}.`;
    throw new InputError(problem, 'Write a part of it to a file of its own.');
  }
}
