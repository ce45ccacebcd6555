import type { BamRecord } from '../../../formats/sam/record.ts';
import { tagValue } from '../../../formats/sam/tags.ts';
import { mix } from '../../../runtime/random.ts';

const TEXT = 'Z'.charCodeAt(0);
const SLOTS = 256;

/** Numbers the values of the RG tag in one batch, without making a string for each read. */
export class ReadGroups {
  readonly names: string[] = [];
  private readonly seeds: number[] = [];
  private readonly codes = new Map<string, number>();
  /** By a hash of a value, where in the batch such a value was last seen, and its code. */
  private readonly seenAt = new Int32Array(SLOTS);
  private readonly seenCode = new Int32Array(SLOTS);

  constructor(private readonly samples: Map<string, string | undefined>) {}

  /** -1 if the read has no group. */
  codeOf(record: BamRecord): number {
    const { bytes } = record;
    const tag = record.findTag('RG');
    if (tag < 0 || bytes[tag + 2] !== TEXT) return -1;
    let slot = 0;
    let size = 3;
    for (; bytes[tag + size] !== 0; size++) slot = (31 * slot + bytes[tag + size]) & (SLOTS - 1);

    const seen = this.seenAt[slot];
    let same = 0;
    while (seen > 0 && same <= size && bytes[seen + same] === bytes[tag + same]) same++;
    if (same <= size) {
      this.seenAt[slot] = tag;
      this.seenCode[slot] = this.lookUp(tagValue(bytes, tag) as string);
    }
    return this.seenCode[slot];
  }

  /** A number that stands for a group's sample in every batch: 0 if it has none. */
  sampleSeed(code: number): number {
    return code < 0 ? 0 : this.seeds[code];
  }

  private lookUp(name: string): number {
    if (!this.codes.has(name)) {
      this.codes.set(name, this.names.push(name) - 1);
      this.seeds.push(Buffer.from(this.samples.get(name) ?? '').reduce((seed, byte) => mix(seed + byte), 0) >> 1);
    }
    return this.codes.get(name) as number;
  }
}
