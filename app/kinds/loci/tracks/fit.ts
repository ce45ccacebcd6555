// Whether a track has anything to say about the loci. One that has not would give zeros, which look like data.
import { OPEN_END } from '../../../formats/sam/region.ts';
import { hasReads } from '../../../formats/sam/signposts.ts';
import { InputError } from '../../../runtime/errors.ts';
import { formatCount, listed } from '../../../runtime/wording.ts';
import { type Genome, wrongAssembly } from '../source/genome.ts';
import { type ReadSpans, withSpans } from './spans.ts';
import type { Track } from './track.ts';

/** Peak callers extend reads past a contig's end, but by less than this. */
const OVERHANG = 10_000;

class Found extends Error {}

/** Where the first span that reaches past `start` ends. */
async function firstEnd(read: ReadSpans, contig: number, start: number): Promise<number | undefined> {
  let found: number | undefined;
  try {
    await read({ contig, start, end: OPEN_END }, (_, end) => {
      found = end;
      throw new Found();
    });
  } catch (error) {
    if (!(error instanceof Found)) throw error;
  }
  return found;
}

/** Which of the contigs that a track names it has nothing on. Text states no lengths, so its lines are checked here. */
async function emptyAmong(named: number[], track: Track, genome: Genome): Promise<number[]> {
  if (track.reads) return named.filter((contig) => !hasReads(track.reads.signposts, track.contigs[contig]));
  return withSpans(track, 1, async (read) => {
    const empty = [];
    for (const contig of named) {
      const { name, length } = genome.contigs[contig];
      const end = await firstEnd(read, contig, track.format === 'bigWig' ? 0 : length + OVERHANG);
      if (track.format === 'bigWig') {
        if (end === undefined) empty.push(contig);
      } else if (end !== undefined) {
        const difference = `it reaches base ${formatCount(end)} of ${name}, which has ${formatCount(length)}`;
        throw wrongAssembly(track.name, genome, difference);
      }
    }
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
  const lacking = new Set(await emptyAmong(named, track, genome));
  const empty = used.filter((contig) => track.contigs[contig] < 0 || lacking.has(contig));
  if (empty.length === 0) return [];
  if (named.length > 0) return [`${track.name} has nothing on ${namesOf(empty)}, so it is 0 at all the loci there.`];
  throw new InputError(
    `${track.name} has none of the loci's contigs (${namesOf(used)})${example ? `: its own are like "${example.slice(0, 100)}"` : ''}.`,
    'Rename its contigs, or leave it out.',
  );
}
