import { tellingNames } from '../../../dataset/several/names.ts';
import { BaseReader } from '../../../formats/sam/bases.ts';
import { ReferenceReader } from '../../../formats/sam/reference.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { Job } from '../../../runtime/job.ts';
import { mix } from '../../../runtime/random.ts';
import { defineTask } from '../../../runtime/task.ts';
import { type Pile, pileUp } from '../../genomeView/pile.ts';
import { sampleReads, type Sighting } from '../../genomeView/sample.ts';
import type { ReadContext } from '../dataset.ts';
import { type Excerpt, excerptOfRegion, excerptOfRows, visitRows } from '../source/excerpt.ts';
import { readField } from '../source/fields.ts';
import { visitOverlapping } from './overlapping.ts';

function referenceBases({ file }: Excerpt, { contig, start, end }: Region): Uint8Array | undefined {
  const reader = file.reference && new ReferenceReader(file.reference);
  if (!reader?.has(contig)) return undefined;
  const bases = new Uint8Array(end - start);
  bases.set(reader.read(contig, start, end));
  return bases;
}

function sightingsIn(excerpt: Excerpt, region: Region, job: Job): Sighting[] {
  const reads: Sighting[] = [];
  visitOverlapping(excerpt, region, job, (part) => {
    const low = readField(excerpt.store, part, 'templateLow');
    const high = readField(excerpt.store, part, 'templateHigh');
    return (row, start, end) => {
      const record = part.first + row;
      const named = (low[row] | high[row]) !== 0;
      const template = named ? low[row] * 2 ** 20 + (high[row] >>> 12) : NaN;
      reads.push({ record, start, end, template, lot: (named ? low[row] >>> 0 : mix(record)) / 2 ** 32 });
    };
  });
  return reads;
}

export const pile = defineTask(
  'reads.pile',
  ({ excerpt, paths, region }: { excerpt: Excerpt; paths: string[]; region: Region }, job): Promise<Pile> => {
    const byFile = paths.map((path) =>
      sightingsIn({ ...excerpt, parts: excerpt.parts.filter(({ file }) => file.path === path) }, region, job),
    );
    const sample = sampleReads(byFile, region);
    const rows = Uint32Array.from(sample.reads, ({ record }) => record);
    const reader = new BaseReader(excerpt.file);
    return pileUp({ region, files: tellingNames(paths), sample, known: referenceBases(excerpt, region) }, (visitor) =>
      visitRows(excerptOfRows(excerpt, [rows]), [rows], job, (record) => visitor(record, reader.read(record))),
    );
  },
);

export function pileOf(context: ReadContext, region: Region): Promise<Pile> {
  return context.stage('reads.pile', region, ({ dataset, job }) => {
    const paths = dataset.sources.map(({ path }) => path);
    return job.run(pile({ excerpt: excerptOfRegion(dataset.whole, region), paths, region }));
  });
}
