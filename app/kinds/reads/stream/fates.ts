// Where a streamed read goes. Of any two reads that overlap or name each other, no two splits keep one each.
import { DROPPED } from '../../../dataset/assignment.ts';
import { NOWHERE, ownBlock, SECONDARY, type Ties, UNTOLD } from './ties.ts';

/** Each completes "dropped because it …". */
export const reasons = {
  unplaced: 'has no position',
  secondary: 'is a secondary alignment, which does not say where its primary lies',
  untold: 'does not say where the rest of its template lies',
  straddler: 'straddles a border between splits',
  mate: 'has a mate in another split',
  chimeric: 'has another alignment outside its split',
} as const;

export type Reason = keyof typeof reasons;

/** The blocks that have reads, by ascending key, and the split of each. */
export interface Territory {
  keys: Float64Array;
  split: Uint8Array;
}

export class Fates {
  private lastKey = NaN;
  private lastRecord = -1;

  constructor(private readonly territory: Territory) {}

  /** The read's split, DROPPED if its block is, or why it cannot stay with its block. */
  of(ties: Ties): number | Reason {
    const own = ownBlock(ties);
    if (own === NOWHERE) return 'unplaced';
    const { keys, split } = this.territory;
    if (own !== this.lastKey) this.lastRecord = this.recordOf((this.lastKey = own));
    const part = split[this.lastRecord];
    if (typeof ties === 'number' || part === DROPPED) return part;

    const [, last, mate, ...others] = ties;
    if (mate === SECONDARY) return 'secondary';
    if (mate === UNTOLD) return 'untold';
    const isOther = (other: number): boolean => other !== part && other !== DROPPED;
    for (let next = this.lastRecord + 1; keys[next] <= last; next++) if (isOther(split[next])) return 'straddler';
    if (isOther(this.partOf(mate))) return 'mate';
    // A dropped block counts too: only its primary ties a supplementary alignment to those of its mate.
    return others.every((key) => this.partOf(key) === part) ? part : 'chimeric';
  }

  private partOf(key: number): number {
    return this.territory.split[this.recordOf(key)] ?? DROPPED;
  }

  /** -1 if no read starts in the block. */
  private recordOf(key: number): number {
    const { keys } = this.territory;
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (keys[middle] < key) low = middle + 1;
      else high = middle;
    }
    return keys[low] === key ? low : -1;
  }
}
