import { type NumbersType, sharedArray } from '../../runtime/growing.ts';
import { Fasta } from './fasta.ts';
import { checkLimits } from './sequenceIndex.ts';

/** One array of all the parts' values, each raised by its part's shift. */
function shifted<T extends Uint8Array | Uint32Array | Float64Array>(
  Type: NumbersType<T>,
  parts: T[],
  shifts: number[] = [],
): T {
  const all = sharedArray(
    Type,
    parts.reduce((sum, { length }) => sum + length, 0),
  );
  let at = 0;
  parts.forEach((values, part) => {
    all.set(values, at);
    const shift = shifts[part];
    for (let i = at; shift && i < at + values.length; i++) all[i] += shift;
    at += values.length;
  });
  return all;
}

/** Where each part begins, and then where the last ends. */
function startsOf(sizes: number[]): number[] {
  let total = 0;
  return [0, ...sizes.map((size) => (total += size))];
}

/** The records of files of one format, read as if the files lay end to end. */
export function joinFastas(
  fastas: Pick<Fasta, 'file' | 'unreadable'>[],
  name: string,
): Pick<Fasta, 'file' | 'unreadable'> {
  if (fastas.length === 1) return fastas[0];
  const files = fastas.map(({ file }) => file);
  const records = startsOf(files.map(({ lengths }) => lengths.length));
  const text = startsOf(files.map(({ content }) => content.size));
  const headerBytes = startsOf(files.map(({ headers }) => headers.bytes.length));
  checkLimits(name, records[files.length], headerBytes[files.length]);

  const ends = files.map(({ headers }, i) => headers.offsets.subarray(i === 0 ? 0 : 1));
  const qualities = files.flatMap((file) => file.qualities ?? []);
  const parts = files.map(({ content }) => content);
  const reasons = fastas.flatMap(({ file, unreadable }, i) =>
    Array.from(
      unreadable,
      ([record, reason]) => [records[i] + record, `${reason.replace(/\.$/, '')}, in ${file.content.name}`] as const,
    ),
  );
  return {
    unreadable: new Map(reasons),
    file: {
      content: { type: 'joined', name, size: text[files.length], parts, starts: Float64Array.from(text) },
      scale: files[0].scale,
      headers: {
        bytes: shifted(
          Uint8Array,
          files.map(({ headers }) => headers.bytes),
        ),
        offsets: shifted(Uint32Array, ends, headerBytes),
        nameEnds: shifted(
          Uint32Array,
          files.map(({ headers }) => headers.nameEnds),
          headerBytes,
        ),
      },
      lengths: shifted(
        Uint32Array,
        files.map(({ lengths }) => lengths),
      ),
      marks: shifted(
        Float64Array,
        files.map(({ marks }) => marks),
        text,
      ),
      firstMark: shifted(
        Uint32Array,
        files.map(({ firstMark }) => firstMark),
        startsOf(files.map(({ marks }) => marks.length)),
      ),
      qualities: qualities.length > 0 ? shifted(Float64Array, qualities, text) : undefined,
    },
  };
}
