// Finds out, once for each source, what holds its cells and which part of it is meant.
import { join } from 'node:path';
import type { Probe } from '../../dataset/probe.ts';
import { InputError } from '../../runtime/errors.ts';
import { temporaryFolder } from '../../runtime/files/temporary.ts';
import type { Job, TaskCall } from '../../runtime/job.ts';
import { find, type H5Node, namesIn } from '../hdf5/tree.ts';
import { copyHdf5, copyMarket } from '../tenx/copy.ts';
import { PURPOSE } from '../tenx/entries.ts';
import { marketFiles } from '../tenx/files.ts';
import { matrixGroups, surveyMatrix } from '../tenx/hdf5.ts';
import { containerOf } from './containers/detect.ts';
import { gapWarnings } from './containers/gaps.ts';
import { type Choice, chooseModality } from './containers/modality.ts';
import { modalitiesOf } from './containers/mudata.ts';
import { blaming, type Format, readTree, type Stored } from './containers/stored.ts';

/** Where one source's cells are, in a form that can be sent to a task. `file` is `path`, or else a temporary copy. */
export interface Origin extends Stored, Choice {
  path: string;
  name: string;
  format: Format;
  /** The group that holds the cells, unless they are an AnnData at the top. */
  part?: { layout: 'mudata' | '10x'; group: string };
}

/** A source that any thread can open, until it is released. */
export interface Prepared {
  origin: Origin;
  /** The files and folders that it is read from. */
  files: string[];
  release(): Promise<void>;
}

export async function prepareOrigin(probe: Probe, { modality }: { modality?: string }, job: Job): Promise<Prepared> {
  const { path, name } = probe;
  const container = containerOf(probe);
  if (!container) {
    throw new InputError(`${name} is not h5ad, Zarr, MuData or a 10x matrix.`, "Write one with anndata's write_h5ad.");
  }
  if (container === 'market') {
    const market = marketFiles(probe);
    const files = probe.entries ? [path] : [market.matrix, market.features, market.barcodes];
    const copy = (file: string) => copyMarket({ name, market, modality, file });
    return { files, ...(await copied({ path, name, format: '10x-mtx' }, copy, job)) };
  }
  if (probe.gzipped) {
    throw new InputError(`${name} is gzipped, and HDF5 cannot be read in slices that way.`, 'Unpack it with gunzip.');
  }
  const whole: Origin = {
    path,
    name,
    container,
    file: path,
    format: container === 'zarr' ? 'zarr' : 'h5ad',
    modalities: [],
    warnings: [],
  };
  const { partial, ...origin } = await readTree(whole, (root) => {
    const found = survey(root, whole, modality);
    const gaps = container === 'zarr' ? gapWarnings(name, root, found.part?.group) : [];
    return { ...found, warnings: [...found.warnings, ...gaps] };
  });
  if (!partial) return { files: [path], origin, release: async () => undefined };
  const copy = (file: string) => copyHdf5({ name, path, modality, file });
  return { files: [path], ...(await copied({ path, name, format: origin.format }, copy, job)) };
}

/** Text cannot be read by rows, and some of a sparse matrix's columns only after a pass. Both become a temporary h5ad. */
async function copied(
  source: Pick<Origin, 'path' | 'name' | 'format'>,
  copy: (file: string) => TaskCall<Choice>,
  job: Job,
): Promise<Omit<Prepared, 'files'>> {
  const folder = temporaryFolder(PURPOSE);
  const file = join(folder.path, 'cells.h5ad');
  try {
    const choice = await job.run(copy(file));
    return { origin: { ...source, ...choice, container: 'hdf5', file }, release: () => folder.remove() };
  } catch (error) {
    await folder.remove();
    throw error;
  }
}

const otherFormats = [
  { member: 'row_attrs', format: 'a loom file', remedy: 'Convert it with anndata.io.read_loom and write_h5ad.' },
  { member: 'assays', format: 'an h5Seurat file', remedy: 'Convert it to h5ad with SeuratDisk.' },
  { member: 'barcode_idx', format: "Cell Ranger's list of molecules", remedy: 'Open filtered_feature_bc_matrix.h5.' },
];

/** `partial` says that only some of the matrix's columns are meant. */
function survey(root: H5Node, whole: Origin, wanted: string | undefined): Origin & { partial?: boolean } {
  const { name, container } = whole;
  const members = namesIn(root);
  const modalities = modalitiesOf(root);
  if (modalities.length > 0) {
    const choice = chooseModality(name, modalities, wanted);
    const part = { layout: 'mudata', group: choice.modality as string } as const;
    return { ...whole, ...choice, format: container === 'zarr' ? 'zarr' : 'h5mu', part };
  }
  const other = otherFormats.find(({ member }) => members.includes(member));
  if (other && !find(root, 'X')) throw new InputError(`${name} is ${other.format}, not h5ad.`, other.remedy);
  if (members.includes('obs') && members.includes('var')) return { ...whole, ...chooseModality(name, [], wanted) };
  if (container === 'zarr') {
    throw new InputError(
      `${name} is Zarr but not AnnData: it lacks obs or var.`,
      "Write it with anndata's write_zarr.",
    );
  }
  if (matrixGroups(root).length === 0) {
    throw new InputError(`${name} is HDF5 but not h5ad: it lacks obs or var.`, "Write it with anndata's write_h5ad.");
  }
  const tenx = { ...whole, format: '10x-h5' } as const;
  const { group, kept, choice } = blaming(tenx, () => surveyMatrix(root, name, wanted));
  return { ...tenx, ...choice, part: { layout: '10x', group }, partial: kept !== undefined };
}
