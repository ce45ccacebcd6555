// A text track with no index is read once, into memory that threads share.
import { InputError } from '../../runtime/errors.ts';
import { Growing, sharedArray } from '../../runtime/growing.ts';
import { defineTask } from '../../runtime/task.ts';
import { formatCount } from '../../runtime/wording.ts';
import { closeContent, openContent, placeOf } from '../fasta/content.ts';
import type { Region } from '../sam/region.ts';
import { piecesOf, type TextTrack } from './layout.ts';
import { checkApart, SpanLines, type VisitSpan } from './lines.ts';

/** Of all the tracks that are held. Each line takes 8 bytes, or 12 with a value. */
export const MOST_HELD_LINES = 100_000_000;
const MOST_CONTIGS = 500_000;
const INDEX_IT = 'Sort it, pack it with bgzip and index it with tabix -p bed.';

/** The lines for which `reach` has one number. */
const STRIDE = 64;

/** By contig, then by start. Contig `i` has the lines `firsts[i]` to `firsts[i + 1] - 1`. */
export interface HeldSpans {
  firsts: Uint32Array;
  starts: Uint32Array;
  ends: Uint32Array;
  /** Fragments have none. */
  values?: Float32Array;
  /** The furthest end before each STRIDE, as `along` gives it. */
  reach: Float64Array;
}

interface Gathered {
  starts: Growing<Uint32Array>;
  ends: Growing<Uint32Array>;
  values: Growing<Float32Array>;
}

const along = (contig: number, position: number): number => contig * 2 ** 32 + position;

export function tooManyLines(name: string): InputError {
  return new InputError(`${name} takes the tracks that have no index past the limit of 100 million lines.`, INDEX_IT);
}

function gather(file: TextTrack, pieces: Iterator<Uint8Array>): Map<string, Gathered> {
  const lines = new SpanLines(file, pieces, (problem, line) => {
    return new InputError(`Line ${formatCount(line)} of ${file.name} ${problem}.`, 'Mend or remove the line.');
  });
  const byContig = new Map<string, Gathered>();
  let [contig, own]: [string?, Gathered?] = [];
  while (lines.next()) {
    if (lines.line > MOST_HELD_LINES) throw tooManyLines(file.name);
    if (lines.contig !== contig) own = byContig.get((contig = lines.contig));
    if (!own) {
      if (byContig.size === MOST_CONTIGS) throw new InputError(`${file.name} has over 500,000 contigs.`, INDEX_IT);
      own = { starts: new Growing(Uint32Array), ends: new Growing(Uint32Array), values: new Growing(Float32Array) };
      byContig.set(lines.contig, own);
    }
    own.starts.push(lines.start);
    own.ends.push(lines.end);
    if (file.format === 'bedGraph') own.values.push(lines.value);
  }
  return byContig;
}

/** Which line comes at each place. */
function orderOf({ contents: starts, length }: Growing<Uint32Array>): (place: number) => number {
  let sorted = 1;
  while (sorted < length && starts[sorted - 1] <= starts[sorted]) sorted++;
  if (sorted >= length) return (place) => place;
  // Each line's number under its start, for a sort that needs no comparing function.
  const halves = new Uint32Array(2 * length).map((_, i) => (i & 1 ? starts[i >>> 1] : i >>> 1));
  new BigUint64Array(halves.buffer).sort();
  return (place) => halves[2 * place];
}

function hold(file: TextTrack, byContig: Map<string, Gathered>): HeldSpans {
  const firsts = sharedArray(Uint32Array, byContig.size + 1);
  [...byContig.values()].forEach((own, contig) => (firsts[contig + 1] = firsts[contig] + own.starts.length));
  const count = firsts[byContig.size];
  const [starts, ends] = [sharedArray(Uint32Array, count), sharedArray(Uint32Array, count)];
  const values = file.format === 'bedGraph' ? sharedArray(Float32Array, count) : undefined;
  const reach = sharedArray(Float64Array, Math.ceil(count / STRIDE));
  let furthest = 0;
  [...byContig].forEach(([name, own], contig) => {
    const lineAt = orderOf(own.starts);
    for (let i = firsts[contig]; i < firsts[contig + 1]; i++) {
      const line = lineAt(i - firsts[contig]);
      starts[i] = own.starts.contents[line];
      ends[i] = own.ends.contents[line];
      if (values) values[i] = own.values.contents[line];
      if (i > firsts[contig]) checkApart(file, name, ends[i - 1], starts[i]);
      if (i % STRIDE === 0) reach[i / STRIDE] = furthest;
      furthest = Math.max(furthest, along(contig, ends[i]));
    }
  });
  return { firsts, starts, ends, values, reach };
}

export const holdSpans = defineTask('textTrack.hold', async (file: TextTrack, job) => {
  const content = await openContent(file.path, job);
  const report = (position: number): void => job.progress(`Reading ${file.name}`, position, content.size);
  try {
    const byContig = gather(file, piecesOf(content, report));
    return { contigs: [...byContig.keys()], held: hold(file, byContig) };
  } finally {
    closeContent(content);
  }
});

/** Visits each span that overlaps the region, by its start. */
export function readHeld({ firsts, starts, ends, values, reach }: HeldSpans, region: Region, visit: VisitSpan): void {
  const { contig, start, end } = region;
  const first = Math.max(firsts[contig], STRIDE * placeOf(reach, along(contig, start)));
  for (let i = first; i < firsts[contig + 1] && starts[i] < end; i++) {
    if (ends[i] > start) visit(starts[i], ends[i], values ? values[i] : 1);
  }
}
