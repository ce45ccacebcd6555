import type { SourceFile } from '../../../dataset/dataset.ts';
import { type Headers, HeaderText } from '../../../formats/fasta/headers.ts';
import { fileKeys, type Join, joinSideTable } from '../../../formats/table/sideTable.ts';
import { defineTask } from '../../../runtime/task.ts';

/** P12345 of `sp|P12345|ALBU_HUMAN` and of `P12345|label=1`. */
function accession(name: string): string {
  return /^(?:(?:sp|tr|ref|gb|emb|dbj|lcl)\|)?([^|;]*)/.exec(name)?.[1] ?? name;
}

/** A table's columns in the order of the sequences, each of which goes by its name, its whole header or its accession. */
export const readSideTable = defineTask(
  'sequences.sideTable',
  (input: Pick<Join, 'path' | 'column' | 'options'> & { headers: Headers; sources: SourceFile[] }, job) => {
    const headers = new HeaderText(input.headers);
    const namesOf = (record: number): string[] => {
      const name = headers.name(record);
      return [name, headers.whole(record).trim(), accession(name)];
    };
    return joinSideTable(
      { ...input, noun: 'sequence', length: headers.length, keys: [{ namesOf }, ...fileKeys(input.sources)] },
      job,
    );
  },
);
