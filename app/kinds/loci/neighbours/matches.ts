import type { Spans } from '../../../dataset/similarity.ts';
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';
import type { Job } from '../../../runtime/job.ts';
import type { Run } from '../../residues/neighbours/found.ts';
import { type Cover, type Layout, readCover } from './cover.ts';
import { agree, Extender, type Match } from './extend.ts';
import { type Links, linksIn, type Seeding, visitSeeds } from './seeds.ts';

/** A seed this near to an alignment would only lead back to it. */
const NEAR = 32;

/** What the search works from. */
export interface Seeded {
  cover: Cover;
  links: Links;
  k: number;
}

/** What the first and the last base of a match stand against, the lower first and the higher left out. */
export function otherSide({ blocks, direction }: Match): Run {
  const last = blocks[blocks.length - 1];
  const ends = [blocks[0].other, last.other + direction * (last.end - last.start - 1)];
  return { start: Math.min(...ends), end: Math.max(...ends) + 1 };
}

/** Goes along a match, to tell the seeds that it has used up. */
class Trail {
  private block = 0;

  constructor(readonly match: Match) {}

  /** `own` must not fall from one call to the next. */
  passes(own: number, other: number): boolean {
    const { blocks, direction } = this.match;
    while (this.block + 1 < blocks.length && blocks[this.block + 1].start <= own) this.block++;
    const block = blocks[this.block];
    return Math.abs(block.other + direction * (own - block.start) - other) < NEAR;
  }
}

export async function seeded(
  layout: Layout,
  windows: Spans,
  file: SequenceFile,
  seeding: Seeding,
  job: Job,
): Promise<Seeded> {
  const cover = await readCover(layout, windows, file, job);
  return { cover, links: await linksIn(cover, seeding, job), k: seeding.k };
}

/** The alignments of a part of the cover with all that comes before. */
export function matchesIn({ cover, links, k }: Seeded, part: Run, job: Job): Match[] {
  const [same, opposite] = [1, -1].map((direction) => new Extender(cover, part, direction));
  const matches: Match[] = [];
  let trails: Trail[] = [];
  const isCopy = (own: number, other: number): boolean => {
    for (let i = 0; i < k; i++) if (!agree(cover, own + i, other + i, 1)) return false;
    return true;
  };
  visitSeeds(links, { start: part.start, end: part.end - k + 1 }, (own, earlier) => {
    const extender = isCopy(own, earlier) ? same : opposite;
    const other = extender === same ? earlier : earlier + k - 1;
    if (trails.some(({ match }) => match.end <= own)) trails = trails.filter(({ match }) => match.end > own);
    if (trails.some((trail) => trail.match.direction === extender.direction && trail.passes(own, other))) return;
    job.check();
    const match = extender.extend(own, other);
    if (!match) return;
    matches.push(match);
    trails.push(new Trail(match));
  });
  return matches;
}
