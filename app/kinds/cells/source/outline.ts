// One look at each file, which gathers all that joining them needs: opening a file again costs more than reading much of it.
import type { Column } from '../../../dataset/column.ts';
import { H5adFile } from '../../../formats/anndata/file.ts';
import { frameOf } from '../../../formats/anndata/frame.ts';
import { readOffsets, type SparseMatrix } from '../../../formats/anndata/matrix/matrix.ts';
import { matrixAt } from '../../../formats/anndata/matrix/place.ts';
import type { Origin } from '../../../formats/anndata/origin.ts';
import { storedColumns } from '../../../formats/anndata/stack/frames.ts';
import { type GeneList, geneListOf, GeneUnion } from '../../../formats/anndata/stack/genes.ts';
import { find, type H5Group } from '../../../formats/hdf5/tree.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask, shared } from '../../../runtime/task.ts';
import { type Contents, contentsOf, varOf } from './contents.ts';

const MOST_TASK_FILES = 64;
/** Up to this many values of obs are kept from this look, each file having an even share of them. */
const MOST_KEPT_VALUES = 2 ** 23;

export interface Outline extends Contents {
  name: string;
  bytes: number;
  /** Its columns of numbers and categories, if it is one of several and they are small. */
  kept?: Map<string, Column>;
}

/** Of a file that is one of several. */
export interface JoinedOutline extends Outline {
  /** The place of each of its genes among those of all the files. Files with the same genes may share the array. */
  genes: Int32Array;
  /** The distinct hashes of its cells' names. */
  barcodes: BigUint64Array;
}

/** A file's outline, with whatever `more` reads of it. */
export async function outlineOf<T>(
  origin: Origin,
  layer: string | undefined,
  more: (root: H5Group, contents: Contents) => T,
): Promise<Outline & T> {
  const file = await H5adFile.open(origin);
  try {
    return file.read((root) => {
      const { name, container } = origin;
      const { bytes } = file;
      const contents = contentsOf(root, { name, bytes: container === 'zarr' ? Infinity : bytes }, layer);
      return { name, bytes, ...contents, ...more(root, contents) };
    });
  } finally {
    file.close();
  }
}

/** Two 32-bit hashes of each. Among 100 million names, two are taken for one in about 4,000 tries. */
function distinctHashes(names: string[]): BigUint64Array {
  const halves = new Int32Array(2 * names.length);
  names.forEach((name, i) => {
    let [low, high] = [0x811c9dc5, name.length];
    for (let at = 0; at < name.length; at++) {
      low = Math.imul(low ^ name.charCodeAt(at), 0x01000193);
      high = Math.imul(high ^ (high >>> 15) ^ name.charCodeAt(at), 0x5bd1e995);
    }
    [halves[2 * i], halves[2 * i + 1]] = [low, high];
  });
  return new BigUint64Array(halves.buffer).sort().filter((hash, i, all) => i === 0 || hash !== all[i - 1]);
}

/** The genes are joined here, so that only one list of names leaves the thread. */
const outlineFiles = defineTask(
  'cells.outline',
  async (input: { origins: Origin[]; layer?: string; mostKept: number }, job) => {
    const union = new GeneUnion();
    const outlines: JoinedOutline[] = [];
    for (const origin of input.origins) {
      job.check();
      const outline = await outlineOf(origin, input.layer, (root, { counts }) => {
        const [obs, frame] = [frameOf(find(root, 'obs'), 'obs'), varOf(root, counts?.keys)];
        const piece = counts?.pieces[0];
        if (piece?.layout === 'csr') piece.offsets = shared(readOffsets(matrixAt(root, piece.place) as SparseMatrix));
        const places = union.add(geneListOf(frame, frame.names()));
        const last = outlines.at(-1)?.genes;
        const genes = last?.length === places.length && last.every((place, i) => place === places[i]) ? last : places;
        const small =
          obs.length * obs.columns.length <= input.mostKept ? obs.columns.filter(({ type }) => type !== 'text') : [];
        const kept = new Map(small.map(({ name }) => [name, obs.column(name).read()]));
        return { columns: storedColumns(obs), kept, genes, barcodes: distinctHashes(obs.names()) };
      });
      outlines.push(outline);
    }
    return { outlines, genes: union.list };
  },
);

/** The outlines of several files, and the genes of any of them. */
export async function outlinesOf(
  origins: Origin[],
  layer: string | undefined,
  job: Job,
): Promise<{ outlines: JoinedOutline[]; genes: GeneList }> {
  const step = Math.min(MOST_TASK_FILES, Math.ceil(origins.length / (2 * job.threads)));
  const calls = [];
  for (let first = 0; first < origins.length; first += step) {
    calls.push(
      outlineFiles({ origins: origins.slice(first, first + step), layer, mostKept: MOST_KEPT_VALUES / origins.length }),
    );
  }
  const union = new GeneUnion();
  const outlines: JoinedOutline[] = [];
  for await (const batch of job.map(calls)) {
    const places = union.add(batch.genes);
    for (const genes of new Set(batch.outlines.map((outline) => outline.genes))) {
      for (let i = 0; i < genes.length; i++) genes[i] = places[genes[i]];
    }
    outlines.push(...batch.outlines);
    job.progress('Matching genes', outlines.length, origins.length);
  }
  return { outlines, genes: union.list };
}
