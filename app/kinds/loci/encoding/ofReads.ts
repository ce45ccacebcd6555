// What the encodings have in common that look at the bases of reads.
import type { Tensor } from '../../../dataset/encoder.ts';
import { UsageError } from '../../../runtime/errors.ts';
import type { LocusContext } from '../dataset.ts';
import type { ReadTrack } from '../reads/track.ts';

/** The tracks, all of which must be reads. */
export function readTracksOf({ dataset: { tracks }, recipe }: LocusContext): ReadTrack[] {
  const flag = `--encoding ${recipe.encoding.encoding}`;
  if (tracks.list.length === 0) throw new UsageError(`${flag} needs reads.`, 'Give a BAM or CRAM file with --tracks.');
  return tracks.list.map(({ name, reads }) => {
    if (reads) return reads;
    throw new UsageError(`${flag} needs reads, and ${name} holds none.`, 'Give only BAM and CRAM files with --tracks.');
  });
}

export function joined(lists: Uint32Array[]): Uint32Array {
  return Uint32Array.from(lists.flatMap((list) => [...list]));
}

/** Cuts the tensor of the joined lists into one for each, without a copy. */
export function cut(name: string, { dtype, shape, data }: Tensor, lengths: number[]): Record<string, Tensor>[] {
  const size = data.length / shape[0];
  let end = 0;
  return lengths.map((length) => ({
    [name]: { dtype, shape: [length, ...shape.slice(1)], data: data.subarray(end, (end += length * size)) },
  }));
}
