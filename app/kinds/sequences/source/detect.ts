import type { Probe } from '../../../dataset/probe.ts';
import { wideEncoding } from '../../../formats/fasta/content.ts';
import { peekTable } from '../../../formats/table/read.ts';
import { sequenceColumns } from '../../../formats/table/sides.ts';
import type { SequenceRecipe } from '../options.ts';

/** Which of the two a file begins as, after any blank lines and comments. */
export function fastxFormat({ head }: Probe): 'FASTA' | 'FASTQ' | undefined {
  const lines = new TextDecoder(wideEncoding(head)).decode(head).split(/\r\n?|\n/);
  const first = lines.findIndex((line) => !/^\s*([;#]|$)/.test(line));
  const marker = lines[first]?.trimStart()[0];
  if (marker === '>') return 'FASTA';
  const isRead = /^[A-Za-z*.\s-]*$/.test(lines[first + 1] ?? '') || lines[first + 2]?.startsWith('+');
  return marker === '@' && isRead ? 'FASTQ' : undefined;
}

export async function isSequenceTable(probe: Probe, source: SequenceRecipe['source']): Promise<boolean> {
  if (source.sequenceColumn) return true;
  const table = await peekTable(probe, source);
  // A table of compounds and their targets holds molecules, unless the user names its sequences.
  if (!table || table.columns.some(({ name }) => /smiles|^mol$/i.test(name))) return false;
  return sequenceColumns(table).length > 0;
}
