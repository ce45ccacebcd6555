import type { Description } from '../../../app/dataset/dataset.ts';
import type { QueryOutput } from '../../../app/document/protocol/client.ts';
import { counted, formatCount, formatShare } from '../../../app/runtime/wording.ts';
import type { Embedding } from '../../../app/steps/map/embed.ts';

export interface Picture {
  /** x and y of every record of the file, NaN for those that are not mapped. */
  positions: Float32Array;
  /** How it was made, and of which records. */
  caption: string;
}

/** The UMAP layout, with the first two principal components beside it. */
export interface RecordMap extends Picture {
  pca: Picture;
}

type Sample = Pick<QueryOutput<'map.sample'>, 'rows' | 'readable' | 'description'>;

export function recordMapOf(
  { length, noun }: Pick<Description, 'length' | 'noun'>,
  { rows, readable, description }: Sample,
  { umap, pca, explained }: Embedding,
): RecordMap {
  const spread = (points: Float32Array): Float32Array => {
    const positions = new Float32Array(2 * length).fill(NaN);
    rows.forEach((row, i) => positions.set(points.subarray(2 * i, 2 * i + 2), 2 * row));
    return positions;
  };
  const which = (rows.length < readable ? `a sample of ${formatCount(rows.length)} of ` : '') + counted(readable, noun);
  const variance = `${explained.map(formatShare).join(' and ')} of the variance`;
  return {
    positions: spread(umap),
    caption: `UMAP of ${description} · ${which}`,
    pca: { positions: spread(pca), caption: `PCA of ${description} · ${variance} · ${which}` },
  };
}
