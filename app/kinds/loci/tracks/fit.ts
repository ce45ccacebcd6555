// Whether a track has anything to say about the loci. One that has not would give zeros, which look like data.
import { OPEN_END, type Region } from '../../../formats/sam/region.ts';
import { hasReads } from '../../../formats/sam/signposts.ts';
import { InputError } from '../../../runtime/errors.ts';
import { formatCount, listed } from '../../../runtime/wording.ts';
import { type Genome, wrongAssembly } from '../source/genome.ts';
import { type ReadSpans, withSpans } from './spans.ts';
import type { SpanTrack, Track } from './track.ts';

/** Peak callers extend reads past a contig's end, but by less than this. */
const OVERHANG = 10_000;
/** How far past a contig's end lines are looked for. An index is searched bin by bin. */
const BEYOND = 2 ** 24;

class Found extends Error {}

/** Where the first span in a region ends. */
async function firstEnd(read: ReadSpans, region: Region): Promise<number | undefined> {
  let found: number | undefined;
  try {
    await read(region, (_, end) => {
      found = end;
      throw new Found();
    });
  } catch (error) {
    if (!(error instanceof Found)) throw error;
  }
  return found;
}

/** Text states no lengths, so only its lines can show that it is of another assembly. */
function checkLengths(track: SpanTrack, contigs: number[], genome: Genome): Promise<void> {
  return withSpans(track, 1, async (read) => {
    for (const contig of contigs) {
      const { name, length } = genome.contigs[contig];
      const end = await firstEnd(read, { contig, start: length + OVERHANG, end: length + BEYOND });
      if (end === undefined) continue;
      const difference = `it reaches base ${formatCount(end)} of ${name}, which has ${formatCount(length)}`;
      throw wrongAssembly(track.name, genome, difference);
    }
  });
}

/** A header can name contigs that its file has nothing on. */
async function emptyAmong(track: Track, contigs: number[]): Promise<number[]> {
  if (track.reads) return contigs.filter((contig) => !hasReads(track.reads.signposts, track.contigs[contig]));
  if (track.format !== 'bigWig') return [];
  return withSpans(track, 1, async (read) => {
    const empty = [];
    for (const contig of contigs) if (!(await firstEnd(read, { contig, start: 0, end: OPEN_END }))) empty.push(contig);
    return empty;
  });
}

/** `used` are the loci's contigs, and `example` is a name of the track's own. Gives the warnings. */
export async function checkFit(
  track: Track,
  example: string | undefined,
  genome: Genome,
  used: number[],
): Promise<string[]> {
  const namesOf = (contigs: number[]): string =>
    listed(
      contigs.map((contig) => genome.contigs[contig].name),
      4,
    );
  const named = used.filter((contig) => track.contigs[contig] >= 0);
  if (track.spans && track.format !== 'bigWig') await checkLengths(track, named, genome);
  const lacking = new Set(await emptyAmong(track, named));
  const empty = used.filter((contig) => track.contigs[contig] < 0 || lacking.has(contig));
  if (empty.length === 0) return [];
  if (named.length > 0) return [`${track.name} has nothing on ${namesOf(empty)}, so it is 0 at all the loci there.`];
  throw new InputError(
    `${track.name} has none of the loci's contigs (${namesOf(used)})${example ? `: its own are like "${example.slice(0, 100)}"` : ''}.`,
    'Rename its contigs, or leave it out.',
  );
}
