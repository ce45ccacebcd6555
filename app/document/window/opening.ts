import type { Description } from '../../dataset/dataset.ts';
import type { Context } from '../../dataset/kind.ts';
import { descriptionOf } from '../../dataset/queries.ts';
import { fileStamp } from '../../runtime/files/checksum.ts';
import { sha256 } from '../../runtime/hash.ts';

export interface Opening {
  description: Description;
  /** Differs once any of the dataset's files has changed on disk. */
  stamp: string;
  /** Differs once an index means another record, as far as the count and the first, middle and last ids tell. */
  numbering: string;
}

export async function openingOf({ dataset, job }: Context): Promise<Opening> {
  const { length } = dataset;
  const ids = length > 0 ? await dataset.ids(Uint32Array.of(0, length >>> 1, length - 1), job) : [];
  return {
    description: descriptionOf(dataset),
    stamp: (await Promise.all(dataset.files.map(fileStamp))).join(),
    numbering: sha256(JSON.stringify([length, ids])),
  };
}
