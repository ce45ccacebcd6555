import { NOWHERE, type Pieces } from '../../../formats/fasta/pieces.ts';
import { InputError } from '../../../runtime/errors.ts';
import { sharedArray } from '../../../runtime/growing.ts';
import { formatCount } from '../../../runtime/wording.ts';

const MOST_WINDOWS = 100_000_000;

export interface Windows extends Pieces {
  /** The piece that each was cut from. */
  origin: Uint32Array;
  /** The number of pieces that gave no window. */
  tooShort: number;
}

/** Whole windows only, from the start of each piece on its own strand: what is left at its end is not used. */
export function cutWindows(
  pieces: Pieces & { reversed?: Uint8Array },
  window: number,
  stride: number,
  fileName: string,
): Windows {
  const countIn = (length: number): number => (length < window ? 0 : Math.floor((length - window) / stride) + 1);
  const total = pieces.lengths.reduce((sum, length) => sum + countIn(length), 0);
  if (total === 0) {
    const longest = pieces.lengths.reduce((most, length) => Math.max(most, length), 0);
    throw new InputError(
      `No window of ${formatCount(window)} fits in ${fileName}, where the most is ${formatCount(longest)}.`,
      'Choose a shorter --window.',
    );
  }
  if (total > MOST_WINDOWS) {
    throw new InputError(
      `${fileName} would give ${formatCount(total)} windows, and the limit is ${formatCount(MOST_WINDOWS)}.`,
      'Choose a longer --stride, or fewer --intervals.',
    );
  }
  const [origin, parent, start, lengths] = [0, 1, 2, 3].map(() => sharedArray(Uint32Array, total));
  let next = 0;
  let tooShort = 0;
  pieces.lengths.forEach((length, piece) => {
    const count = countIn(length);
    if (count === 0 && pieces.parent[piece] !== NOWHERE) tooShort++;
    origin.fill(piece, next, next + count);
    parent.fill(pieces.parent[piece], next, next + count);
    const [first, step] = pieces.reversed?.[piece] ? [length - window, -stride] : [0, stride];
    for (let i = 0; i < count; i++) start[next++] = pieces.start[piece] + first + i * step;
  });
  return { origin, parent, start, lengths: lengths.fill(window), tooShort };
}
