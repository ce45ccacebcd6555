import { InputError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';
import type { Content } from '../../fasta/content.ts';
import { BatchWriter } from '../batchWriter.ts';
import { type Batch, contigNamesOf, type ReadFile, type Segment } from '../file.ts';
import { LineFault, parseLine, ShortLine } from './line.ts';
import { lineNumber, linesFrom } from './lines.ts';

/** A read with an empty name, as opposed to a line that is indented: its CIGAR is the fifth thing on it. */
const UNNAMED = /^\t(?:[^\t]+\t){4}(?:\*|\d+[A-Z=])/;

function remedyFor(file: ReadFile, fault: LineFault, unended = false): string {
  if (file.contigCount === 0 && fault.message.includes('@SQ')) return 'Write it with its header: samtools view -h.';
  if (unended && fault instanceof ShortLine) return 'The file ends there, and seems truncated: copy or write it again.';
  return 'Mend or remove the line.';
}

/** The lines that start inside the segment. */
export function readSamSegment(file: ReadFile, segment: Segment): Batch {
  const content = file.text as Content;
  const contigs = new Map([
    ...(file.aliases ?? []),
    ...contigNamesOf(file).map((name, contig) => [name, contig] as const),
  ]);
  const writer = new BatchWriter();
  // From one byte early, the first line is the rest of one that belongs to the segment before.
  for (const { text, start, unended } of linesFrom(content, Math.max(0, segment.start - 1))) {
    if (start >= segment.end) break;
    const trimmed = text.trim();
    if (start < segment.start || !trimmed) continue;
    const line = UNNAMED.test(text) ? `\t${trimmed}` : trimmed;
    try {
      writer.add(parseLine(line, contigs));
    } catch (error) {
      if (!(error instanceof LineFault)) throw error;
      const place = `Line ${formatCount(lineNumber(content, start))} of ${file.name}`;
      throw new InputError(`${place} ${error.message}.`, remedyFor(file, error, unended));
    }
  }
  return writer.finish();
}
