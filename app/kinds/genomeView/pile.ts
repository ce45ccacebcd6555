import type { Assignment } from '../../dataset/assignment.ts';
import { consumesRead, consumesReference, isAligned } from '../../formats/sam/cigar.ts';
import { FLAG } from '../../formats/sam/flags.ts';
import { BamRecord } from '../../formats/sam/record.ts';
import type { Region } from '../../formats/sam/region.ts';
import { tagValue } from '../../formats/sam/tags.ts';
import { Growing } from '../../runtime/growing.ts';
import { Alleles, visitMd } from './alleles.ts';
import { type Depth, DepthSum } from './depth.ts';
import { TRACK_BINS } from './inputs.ts';
import { type DrawnRead, marksOf } from './marks.ts';
import type { Pileup } from './pileup.ts';
import type { Sample, Sighting } from './sample.ts';

/** The reads of a narrow region. It does not depend on the split, so it is drawn before there is one. */
export interface Pile {
  pileup: Pileup;
  /** A record, a start and an end for each aligned stretch of every read, drawn or not. */
  stretches: Uint32Array;
}

function matesOf(templates: number[], flags: Uint16Array, files: Uint32Array): Int32Array {
  const mates = new Int32Array(flags.length).fill(-1);
  const waiting = new Map<number, number>();
  templates.forEach((template, i) => {
    if (files[i] !== files[i - 1]) waiting.clear();
    if (Number.isNaN(template) || (flags[i] & (FLAG.paired | FLAG.secondary | FLAG.supplementary)) !== FLAG.paired)
      return;
    const mate = waiting.get(template);
    if (mate === undefined) return void waiting.set(template, i);
    waiting.delete(template);
    mates[i] = mate;
    mates[mate] = i;
  });
  return mates;
}

/** Is shown each read of a sample, in order, with its ASCII bases. */
export type ReadVisitor = (record: BamRecord, bases: Uint8Array) => void;

/** `visit` goes through the reads of the sample. `known` is the reference under the region, if there is one. */
export async function pileUp(
  { region, files, sample, known }: { region: Region; files: string[]; sample: Sample; known?: Uint8Array },
  visit: (visitor: ReadVisitor) => Promise<void>,
): Promise<Pile> {
  const fromTags = new Uint8Array(region.end - region.start);
  const alleles = new Alleles(region);
  const stretches = new Growing(Uint32Array);
  const drawn: (DrawnRead & Sighting & Record<'file' | 'flag' | 'mapq', number>)[] = [];
  let next = 0;

  await visit((record, bases) => {
    const i = next++;
    const { bytes, start, length, flag, mapq, qualitiesAt, tagsAt } = record;
    const cigar = record.cigar();
    let position = start;
    let at = 0;
    for (const operation of cigar) {
      const end = position + (operation >>> 4);
      if (isAligned(operation) && position < region.end && end > region.start) {
        for (const value of [sample.reads[i].record, position, end]) stretches.push(value);
        if (length > 0) alleles.add(bases, at, end - position, position);
      }
      if (consumesRead(operation)) at += end - position;
      if (consumesReference(operation)) position = end;
    }
    if (!sample.drawn[i]) return;
    const qualities = new Uint8Array(bytes.subarray(qualitiesAt, tagsAt));
    drawn.push({
      ...sample.reads[i],
      file: sample.file[i],
      flag,
      mapq,
      cigar,
      bases: bases.slice(0, length),
      qualities,
    });
    const md = known ? -1 : record.findTag('MD');
    if (md >= 0)
      visitMd(String(tagValue(bytes, md)), cigar, start, (place, base) => (fromTags[place - region.start] = base));
  });

  // Where the consensus is not the reference, some read has a mismatch there, and its MD tag names the right base.
  const bases = known ?? alleles.consensus().map((base, i) => fromTags[i] || base);
  const flag = Uint16Array.from(drawn, (read) => read.flag);
  const file = Uint32Array.from(drawn, (read) => read.file);
  const reads = {
    ...{ file, flag },
    record: Uint32Array.from(drawn, (read) => read.record),
    start: Uint32Array.from(drawn, (read) => read.start),
    end: Uint32Array.from(drawn, (read) => read.end),
    mapq: Uint8Array.from(drawn, (read) => read.mapq),
    mate: matesOf(
      drawn.map((read) => read.template),
      flag,
      file,
    ),
    marks: marksOf(drawn, region, bases),
  };
  const pileup = {
    ...{ ...region, files, reads, bases },
    thinned: sample.thinned,
    total: sample.reads.length,
    fromReference: known !== undefined,
    variants: alleles.variants(bases),
  };
  return { pileup, stretches: stretches.finish() };
}

/** Depth as samtools depth counts it, with every read. */
export function depthOf({ pileup: region, stretches }: Pile, assignment?: Assignment): Depth {
  const sum = new DepthSum(region, Math.ceil((region.end - region.start) / TRACK_BINS), assignment);
  for (let at = 0; at < stretches.length; at += 3) sum.add(stretches[at], stretches[at + 1], stretches[at + 2]);
  return sum.finish();
}
