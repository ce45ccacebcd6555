import { InputError } from '../../runtime/errors.ts';
import { BgzfFile } from '../bgzf/file.ts';
import type { Region } from '../sam/region.ts';
import { chunkFinder, staleIndex, type TabixFile, textOf } from '../tabix/file.ts';
import type { TextTrack } from './layout.ts';
import { checkApart, SpanLines, type VisitSpan } from './lines.ts';

/** What visits, by its start, each span that overlaps a region. */
export async function indexedReader(
  track: TextTrack,
  file: TabixFile,
): Promise<(region: Region, visit: VisitSpan) => Promise<void>> {
  const chunksIn = await chunkFinder(file);
  return async ({ contig, start, end }, visit) => {
    const chunks = await chunksIn(contig, start, end);
    const name = file.contigs[contig];
    const fault = (problem: string): Error =>
      new InputError(
        `A line on ${name} in ${file.name} ${problem}.`,
        'Mend the line, if any, and make the index again.',
      );
    BgzfFile.with(file.path, (bgzf) => {
      const lines = new SpanLines(track, textOf(bgzf, chunks), fault);
      for (let [lastStart, lastEnd] = [0, 0]; lines.next(); lastStart = lines.start, lastEnd = lines.end) {
        if (lines.contig !== name || lines.start < lastStart) throw staleIndex(file);
        if (lines.start >= end) return;
        checkApart(track, name, lastEnd, lines.start);
        if (lines.end > start) visit(lines.start, lines.end, lines.value);
      }
    });
  };
}
