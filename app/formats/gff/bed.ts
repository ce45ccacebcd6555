// Genes from BED: plain intervals, or BED12 with its exons and coding part.
import type { Probe } from '../../dataset/probe.ts';
import { InputError } from '../../runtime/errors.ts';
import { Job } from '../../runtime/job.ts';
import { formatCount } from '../../runtime/wording.ts';
import { findLayout, type Layout } from '../bed/layout.ts';
import { fieldsOf, isComment, positionOf, withLines } from '../bed/lines.ts';
import { OPEN_END } from '../sam/region.ts';
import type { Features } from './features.ts';

/** The starts and ends of the blocks, if the six fields after the strand are BED12's. */
function blocksOf([, , , count, sizes = '', offsets = '']: string[], start: number, end: number): number[][] {
  const [lengths, starts] = [sizes, offsets].map((list) => list.split(',').filter(Boolean).map(Number));
  const blocks = starts.map((offset, i) => [start + offset, start + offset + lengths[i]]);
  const fit = blocks.length === Number(count) && blocks.every(([from, to]) => from >= start && from <= to && to <= end);
  return fit ? blocks : [];
}

/** False if the fields are no interval. */
function addInterval(features: Features, fields: string[], { place, columns, inclusiveWidth }: Layout): boolean {
  const [contig, first, last] = place.map((field) => fields.at(field));
  const [start, end] = [positionOf(first) - Number(Boolean(inclusiveWidth)), positionOf(last)];
  if (!contig || !(start >= 0 && end >= start && end < OPEN_END)) return false;
  const cell = (pattern: RegExp): string => fields[columns.find(({ name }) => pattern.test(name))?.field ?? -1] ?? '';
  const name = cell(/^(gene.?(name|symbol)|symbol)$/i) || cell(/name|gene|id$/i);
  const feature = features.find(contig);
  if (name && name !== '.') feature.parent = features.find(contig, name);
  const strand = cell(/^strand$/i);
  features.extend(feature, start, end, /^[-−]1?$/.test(strand) ? -1 : Number(/^(\+|1)$/.test(strand)));
  const drawing = fields.slice(place[0] + 6);
  const [thickStart, thickEnd] = drawing.map((field) => positionOf(field));
  for (const [from, to] of blocksOf(drawing, start, end)) {
    features.addPart(contig, feature, 'exons', from, to);
    const [codingFrom, codingTo] = [Math.max(from, thickStart), Math.min(to, thickEnd)];
    if (codingFrom < codingTo) features.addPart(contig, feature, 'coding', codingFrom, codingTo);
  }
  return true;
}

/** `isContig` helps to tell a header from an interval. */
export function readBedGenes(
  { path, name }: Probe,
  features: Features,
  isContig: (name: string) => boolean,
  job: Job,
): Promise<void> {
  return withLines(path, job, (lines) => {
    const layout = findLayout(lines(), isContig);
    for (const line of lines()) {
      if (isComment(line) || line.number < layout.top || line.text === layout.header?.text) continue;
      if (addInterval(features, fieldsOf(line.text, layout.separator), layout)) continue;
      throw new InputError(
        `Line ${formatCount(line.number)} of ${name} is not a contig, a start and an end.`,
        'Choose a BED, GFF3 or GTF file of genes.',
      );
    }
  });
}
