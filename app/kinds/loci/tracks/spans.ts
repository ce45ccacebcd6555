import { BigWigReader } from '../../../formats/bigwig/reader.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { readHeld } from '../../../formats/textTrack/held.ts';
import { indexedReader } from '../../../formats/textTrack/indexed.ts';
import type { VisitSpan } from '../../../formats/textTrack/lines.ts';
import type { SpanTrack } from './track.ts';

/** Visits each span that overlaps a region of the genome, by its start. */
export type ReadSpans = (region: Region, visit: VisitSpan) => void | Promise<void>;

/** Lends `work` the reading of a track. A bigWig may give spans that are means over up to `grain` bases. */
export async function withSpans<T>(
  { spans, contigs }: SpanTrack,
  grain: number,
  work: (read: ReadSpans) => Promise<T>,
): Promise<T> {
  const onGenome =
    (read: ReadSpans): ReadSpans =>
    (region, visit) =>
      contigs[region.contig] >= 0 ? read({ ...region, contig: contigs[region.contig] }, visit) : undefined;
  if (spans.type === 'held') return work(onGenome((region, visit) => readHeld(spans.held, region, visit)));
  if (spans.type === 'indexed') return work(onGenome(await indexedReader(spans.text, spans.tabix)));
  const zoom = spans.file.zooms.filter(({ bases }) => bases > 1 && bases <= grain).at(-1);
  const reader = new BigWigReader(spans.file, zoom);
  try {
    return await work(onGenome((region, visit) => reader.read(region, visit)));
  } finally {
    reader.close();
  }
}
