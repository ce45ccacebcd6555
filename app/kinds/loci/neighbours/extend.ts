// Grows a seed into an alignment, in time that is linear in its length. Scores are blastn's.
import type { Run } from '../../residues/neighbours/found.ts';
import { baseAt, type Cover } from './cover.ts';

const MATCH = 2;
const MISMATCH = -3;
/** A stretch without gaps ends once it has fallen this far below its best score. */
const DROP = 24;
/** What a seed's own stretch must score before gaps are tried. Chance seldom does. */
const PROMISING = 44;
/** After a gap, an alignment goes on where four bases match and most of the next do, if that is near. */
const ANCHOR = { length: 28, mismatches: 7, within: 64 };

/** Bases from `start` to `end` stand against those from `other` on, which run backwards on the opposite strand. */
export interface Block extends Run {
  other: number;
}

/** An alignment of a part of the cover with an earlier part. */
export interface Match extends Run {
  /** 1 for the same strand, -1 for the opposite. */
  direction: number;
  /** Ascending, with a gap between each and the next. */
  blocks: Block[];
}

export function agree({ bases }: Cover, own: number, other: number, direction: number): boolean {
  return baseAt(bases, own) === (baseAt(bases, other) ^ (direction < 0 ? 3 : 0));
}

function anchors(ours: Uint8Array, own: number, theirs: Uint8Array, other: number): boolean {
  let mismatches = 0;
  for (let i = 0; i < ANCHOR.length; i++) mismatches += Number(((ours[own + i] ^ theirs[other + i]) & 3) !== 0);
  return mismatches <= ANCHOR.mismatches;
}

/** Compares the bases within `bounds` with any others in the cover, on one strand. */
export class Extender {
  /** The bases that follow a gap, as they would pair. Each byte has the next three above its own. */
  private readonly ours = new Uint8Array(ANCHOR.within + ANCHOR.length);
  private readonly theirs = new Uint8Array(ANCHOR.within + ANCHOR.length);

  constructor(
    private readonly cover: Cover,
    private readonly bounds: Run,
    readonly direction: number,
  ) {}

  /** The alignment through two bases that stand against each other, if it is more than chance. */
  extend(own: number, other: number): Match | undefined {
    const { direction } = this;
    if (this.stretch(own, other, 1).score + this.stretch(own - 1, other - direction, -1).score < PROMISING)
      return undefined;
    const blocks = [...this.walk(own - 1, other - direction, -1).reverse(), ...this.walk(own, other, 1)];
    return { start: blocks[0].start, end: blocks[blocks.length - 1].end, direction, blocks };
  }

  /** How many bases there are from each of these two on. `step` is 1 or -1, here and below. */
  private room(own: number, other: number, step: number): [number, number] {
    return [
      step > 0 ? this.bounds.end - own : own + 1 - this.bounds.start,
      step === this.direction ? this.cover.size - other : other + 1,
    ];
  }

  /** The best stretch without gaps. */
  private stretch(own: number, other: number, step: number): { length: number; score: number } {
    const best = { length: 0, score: 0 };
    const { cover, direction } = this;
    const room = Math.min(...this.room(own, other, step));
    for (let i = 0, score = 0; i < room && score > best.score - DROP; i++) {
      score += agree(cover, own + i * step, other + i * step * direction, direction) ? MATCH : MISMATCH;
      if (score <= best.score) continue;
      best.length = i + 1;
      best.score = score;
    }
    return best;
  }

  /** The fewest bases to pass, on the one side and the other, before the two agree again. */
  private gap(own: number, other: number, step: number): [number, number] | undefined {
    const { ours, theirs, direction } = this;
    const { bases } = this.cover;
    const across = step * direction;
    const [ownRoom, otherRoom] = this.room(own, other, step);
    for (let i = ours.length - 1, one = 0, another = 0; i >= 0; i--) {
      ours[i] = one = (one << 2) | baseAt(bases, own + i * step);
      theirs[i] = another = (another << 2) | (baseAt(bases, other + i * across) ^ (direction < 0 ? 3 : 0));
    }
    for (let both = 1; both <= ANCHOR.within; both++) {
      const most = Math.min(both, ownRoom - ANCHOR.length);
      for (let i = Math.max(0, both + ANCHOR.length - otherRoom); i <= most; i++) {
        if (ours[i] !== theirs[both - i] || !anchors(ours, i, theirs, both - i)) continue;
        // In a tandem repeat a gap could otherwise lead to the alignment of the cover with itself.
        if (other + (both - i) * across < own + i * step) return [i, both - i];
      }
    }
    return undefined;
  }

  private walk(own: number, other: number, step: number): Block[] {
    const blocks: Block[] = [];
    const across = step * this.direction;
    for (;;) {
      const { length: agreed } = this.stretch(own, other, step);
      const gap = this.gap(own + agreed * step, other + agreed * across, step);
      // What is passed on both sides stays paired, so that it counts against the identity.
      const length = agreed + (gap ? Math.min(...gap) : 0);
      const back = step > 0 ? 0 : length - 1;
      blocks.push({ start: own - back, end: own - back + length, other: other + back * across });
      if (!gap) return blocks;
      own += (agreed + gap[0]) * step;
      other += (agreed + gap[1]) * across;
    }
  }
}
