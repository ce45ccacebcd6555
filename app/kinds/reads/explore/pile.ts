import { tellingNames } from '../../../dataset/several/names.ts';
import { BaseReader } from '../../../formats/sam/bases.ts';
import { consumesRead, consumesReference, isAligned } from '../../../formats/sam/cigar.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import { ReferenceReader } from '../../../formats/sam/reference.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { tagValue } from '../../../formats/sam/tags.ts';
import { Growing } from '../../../runtime/growing.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { ReadContext } from '../dataset.ts';
import { type Excerpt, excerptOfRegion, excerptOfRows, fieldOfRows, visitRows } from '../source/excerpt.ts';
import { Alleles, visitMd } from './alleles.ts';
import { type DrawnRead, marksOf } from './marks.ts';
import type { Pileup } from './pileup.ts';
import { sampleReads } from './sample.ts';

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

function referenceBases({ file }: Excerpt, { contig, start, end }: Region): Uint8Array | undefined {
  const reader = file.reference && new ReferenceReader(file.reference);
  if (!reader?.has(contig)) return undefined;
  const bases = new Uint8Array(end - start);
  bases.set(reader.read(contig, start, end));
  return bases;
}

export const pile = defineTask(
  'reads.pile',
  async ({ excerpt, paths, region }: { excerpt: Excerpt; paths: string[]; region: Region }, job): Promise<Pile> => {
    const sample = sampleReads(excerpt, paths, region, job);
    const { drawn, template, thinned } = sample;
    const rows = Uint32Array.from(sample.rows);
    const known = referenceBases(excerpt, region);
    const fromTags = new Uint8Array(region.end - region.start);
    const reader = new BaseReader(excerpt.file);
    const alleles = new Alleles(region);
    const stretches = new Growing(Uint32Array);
    const reads: DrawnRead[] = [];

    await visitRows(excerptOfRows(excerpt, [rows]), [rows], job, (record, i) => {
      const { bytes, start, length, qualitiesAt, tagsAt } = record;
      const bases = reader.read(record);
      const cigar = record.cigar();
      let position = start;
      let at = 0;
      for (const operation of cigar) {
        const end = position + (operation >>> 4);
        if (isAligned(operation) && position < region.end && end > region.start) {
          for (const value of [rows[i], position, end]) stretches.push(value);
          if (length > 0) alleles.add(bases, at, end - position, position);
        }
        if (consumesRead(operation)) at += end - position;
        if (consumesReference(operation)) position = end;
      }
      if (!drawn[i]) return;
      reads.push({
        start,
        cigar,
        bases: bases.slice(0, length),
        qualities: new Uint8Array(bytes.subarray(qualitiesAt, tagsAt)),
      });
      const md = known ? -1 : record.findTag('MD');
      if (md >= 0)
        visitMd(String(tagValue(bytes, md)), cigar, start, (place, base) => (fromTags[place - region.start] = base));
    });

    // Where the consensus is not the reference, some read has a mismatch there, and its MD tag names the right base.
    const bases = known ?? alleles.consensus().map((base, i) => fromTags[i] || base);
    const record = rows.filter((_, i) => drawn[i]);
    const flag = new Uint16Array(fieldOfRows(excerpt, record, 'flag'));
    const file = Uint32Array.from(sample.file.filter((_, i) => drawn[i]));
    const pileup = {
      ...region,
      files: tellingNames(paths),
      reads: {
        record,
        file,
        start: new Uint32Array(fieldOfRows(excerpt, record, 'start')),
        end: new Uint32Array(fieldOfRows(excerpt, record, 'end')),
        flag,
        mapq: new Uint8Array(fieldOfRows(excerpt, record, 'mapq')),
        mate: matesOf(
          template.filter((_, i) => drawn[i]),
          flag,
          file,
        ),
        marks: marksOf(reads, region, bases),
      },
      thinned,
      total: rows.length,
      bases,
      fromReference: known !== undefined,
      variants: alleles.variants(bases),
    };
    return { pileup, stretches: stretches.finish() };
  },
);

export function pileOf(context: ReadContext, region: Region): Promise<Pile> {
  return context.stage('reads.pile', region, ({ dataset, job }) => {
    const paths = dataset.sources.map(({ path }) => path);
    return job.run(pile({ excerpt: excerptOfRegion(dataset.whole, region), paths, region }));
  });
}
