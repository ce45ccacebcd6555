// A 10x matrix as scanpy presents it.
import { counted, listed } from '../../runtime/wording.ts';
import { type Choice, chooseModality } from '../anndata/containers/modality.ts';
import { arrayElement, encoded, frameElement, sparseElement } from '../anndata/elements.ts';
import { selectRows } from '../hdf5/slices.ts';
import { arrayOf, groupOf, type H5Array, type H5Group, once, read } from '../hdf5/tree.ts';

const EVERY_TYPE = 'all';
const OR_EVERY_TYPE = `, or keep every feature with --modality ${EVERY_TYPE}`;

export interface Features {
  symbols: H5Array;
  /** Named as scanpy names them: gene_ids, feature_types and so on. */
  columns: Map<string, H5Array>;
}

/** Cell Ranger's genes × cells in CSC, which is cells × genes in CSR. */
export interface TenxMatrix {
  barcodes: H5Array;
  features: Features;
  counts: Record<'data' | 'indices' | 'indptr', H5Array>;
}

/** As anndata's `make_index_unique`: a repeat gets the first of -1, -2, … that is free. */
function unique(names: string[]): string[] {
  const taken = new Set(names);
  const suffixes = new Map<string, number>();
  return names.map((name) => {
    let suffix = suffixes.get(name);
    if (suffix !== undefined) while (taken.has(`${name}-${++suffix}`));
    suffixes.set(name, suffix ?? 0);
    if (suffix === undefined) return name;
    taken.add(`${name}-${suffix}`);
    return `${name}-${suffix}`;
  });
}

function frame(index: H5Array, columns = new Map<string, H5Array>()): H5Group {
  const members = [['_index', index] as const, ...columns].map(([name, array]) => [name, arrayElement(array)] as const);
  return frameElement(members, '_index', [...columns.keys()]);
}

export function annDataOf({ barcodes, features: { symbols, columns }, counts }: TenxMatrix): H5Group {
  const names = once(() => arrayOf('string', unique(read(symbols) as string[])));
  const index: H5Array = { ...symbols, lend: (start, end, use) => names().lend(start, end, use) };
  const X = sparseElement('csr', [barcodes.shape[0], symbols.shape[0]], counts, 'the matrix');
  return groupOf(Object.entries({ X, obs: frame(barcodes), var: frame(index, columns) }), encoded('anndata'));
}

export function selectFeatures({ symbols, columns }: Features, kept: Uint32Array): Features {
  const chosen = Array.from(columns, ([name, array]) => [name, selectRows(array, kept)] as const);
  return { symbols: selectRows(symbols, kept), columns: new Map(chosen) };
}

export function renamingWarnings(name: string, { symbols }: Features): string[] {
  const names = read(symbols) as string[];
  const renamed = unique(names).filter((each, i) => each !== names[i]);
  if (renamed.length === 0) return [];
  const problem = `${counted(renamed.length, 'gene')} of ${name} with the symbol of an earlier one`;
  return [`${problem} ${renamed.length === 1 ? 'is' : 'are'} numbered, as in scanpy: ${listed(renamed, 3)}.`];
}

/** Chooses a type of feature. `kept` is undefined if that leaves none out. */
export function chooseFeatures(
  name: string,
  features: Features,
  wanted?: string,
): { choice: Choice; kept?: Uint32Array } {
  const column = features.columns.get('feature_types');
  const types = column ? (read(column) as string[]) : [];
  const distinct = [...new Set(types)];
  const { modality, warnings } =
    wanted === EVERY_TYPE ? { modality: wanted, warnings: [] } : chooseModality(name, distinct, wanted, OR_EVERY_TYPE);
  const modalities = distinct.length > 1 ? [...distinct, EVERY_TYPE] : distinct;
  const rows = Uint32Array.from(types.keys()).filter((row) => wanted === EVERY_TYPE || types[row] === modality);
  const kept = rows.length < types.length ? rows : undefined;
  const renamings = renamingWarnings(name, kept ? selectFeatures(features, kept) : features);
  return { choice: { modality, modalities, warnings: [...warnings, ...renamings] }, kept };
}
