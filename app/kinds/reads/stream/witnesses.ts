// A sample of templates that are followed by name, to show whether their reads tell the truth about each other.
import { DROPPED } from '../../../dataset/assignment.ts';
import type { ReadFile } from '../../../formats/sam/file.ts';
import { templateEnd } from '../../../formats/sam/naming.ts';
import { type BamRecord, FIXED_BYTES } from '../../../formats/sam/record.ts';
import { tagValue } from '../../../formats/sam/tags.ts';
import { hashBytes, isNamed } from '../source/sampling.ts';
import type { Fates } from './fates.ts';
import type { Ties } from './ties.ts';

const MOST_WITNESSES = 20_000;

/** Above every hash. */
export const EVERY_NAME = 2 ** 32;

export interface Witness {
  hash: number;
  template: string;
  ties: Ties;
}

/** The reads whose names hash to less than `below`. */
export interface Witnesses {
  below: number;
  reads: Witness[];
}

export function witnessOf(record: BamRecord, file: ReadFile, ties: Ties, below: number): Witness | undefined {
  if (!isNamed(record)) return undefined;
  const { bytes, at } = record;
  const end = templateEnd(record, file.naming);
  const hash = hashBytes(bytes, at + FIXED_BYTES, end, 0);
  if (hash >= below) return undefined;
  const group = record.findTag('RG');
  const sample = group < 0 ? undefined : file.samples.get(String(tagValue(bytes, group)));
  return { hash, ties, template: `${bytes.toString('utf8', at + FIXED_BYTES, end)}\t${sample ?? ''}` };
}

/** The sample is halved whenever it is too large, so what remains does not depend on the order in which reads come. */
export function addWitnesses(sample: Witnesses, found: Witness[]): void {
  for (const witness of found) if (witness.hash < sample.below) sample.reads.push(witness);
  while (sample.reads.length > MOST_WITNESSES) {
    sample.below = Math.floor(sample.below / 2);
    sample.reads = sample.reads.filter(({ hash }) => hash < sample.below);
  }
}

export function countTemplates({ reads }: Witnesses): number {
  return new Set(reads.map(({ template }) => template)).size;
}

/** The names of the templates that are kept in more than one split. */
export function partedTemplates({ reads }: Witnesses, fates: Fates): string[] {
  const homes = new Map<string, number>();
  const parted = new Set<string>();
  for (const { template, ties } of reads) {
    const fate = fates.of(ties);
    if (typeof fate === 'string' || fate === DROPPED) continue;
    if ((homes.get(template) ?? fate) !== fate) parted.add(template);
    homes.set(template, fate);
  }
  return Array.from(parted, (template) => template.split('\t')[0]);
}
