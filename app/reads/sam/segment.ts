import type { Content } from '../../fasta/content.ts';
import { InputError } from '../../runtime/errors.ts';
import { formatCount } from '../../runtime/wording.ts';
import { BatchWriter } from '../batchWriter.ts';
import { type Batch, contigNamesOf, type ReadFile, type Segment } from '../file.ts';
import { LineFault, parseLine } from './line.ts';
import { lineNumber, linesFrom } from './lines.ts';

function remedyFor(file: ReadFile, fault: LineFault, isLast: boolean): string {
  if (file.contigCount === 0 && fault.message.includes('@SQ')) return 'Write it with its header: samtools view -h.';
  return isLast ? 'The file seems truncated: copy or write it again.' : 'Mend or remove the line.';
}

/** The lines that start inside the segment. */
export function readSamSegment(file: ReadFile, segment: Segment): Batch {
  const content = file.text as Content;
  const contigs = new Map(contigNamesOf(file).map((name, contig) => [name, contig]));
  const writer = new BatchWriter();
  // From one byte early, the first line is the rest of one that belongs to the segment before.
  for (const { text, start, next } of linesFrom(content, Math.max(0, segment.start - 1))) {
    if (start >= segment.end) break;
    const line = text.trim();
    if (start < segment.start || !line) continue;
    try {
      writer.add(parseLine(line, contigs));
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      const place = `Line ${formatCount(lineNumber(content, start))} of ${file.name}`;
      throw new InputError(`${place} ${error.message}.`, remedyFor(file, error, next === content.size));
    }
  }
  return writer.finish();
}
