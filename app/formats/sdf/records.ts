import { InputError } from '../../runtime/errors.ts';

/** One record of an SDF: a molfile, then its data items, then a line `$$$$` (CTfile Formats, "SDfiles"). */
export interface SdfRecord {
  /** Its first line in the file, from 1. */
  line: number;
  /** Up to the `$$$$`. */
  text: string;
  /** Undefined unless the record has exactly one. */
  molfile?: string;
  title: string;
  items: Map<string, string>;
}

const COUNTS_LINE = /^[ \d]{6}.*V[23]000\s*$/;
const MOLFILE_END = /^M {2}END.*\n?/m;
const RECORD_END = /^\$\$\$\$.*\n?/m;

/** Whether the text starts as a molfile does, with three lines of header and the counts, or holds a whole record. */
export function looksLikeSdf(head: string): boolean {
  return COUNTS_LINE.test(head.split('\n', 4)[3] ?? '') || (MOLFILE_END.test(head) && RECORD_END.test(head));
}

/** A value of several lines keeps them. */
function itemsOf(data: string): Map<string, string> {
  const items = new Map<string, string>();
  let name: string | undefined;
  let value: string[] = [];
  for (const line of [...data.split('\n'), '']) {
    // Only a blank line or a plain header ends a value, which may itself begin with ">", as ">10" does.
    const header = name === undefined || /^>\s+</.test(line) ? /^>[^<]*<(.*)>/.exec(line) : null;
    if (header || line.trim() === '') {
      if (name) items.set(name, value.join('\n'));
      name = header?.[1].trim();
      value = [];
    } else {
      value.push(line.trim());
    }
  }
  return items;
}

function recordOf(text: string, line: number): SdfRecord {
  const [connections, ...after] = text.split(MOLFILE_END);
  const whole = after.length === 1;
  return {
    ...{ line, text, title: text.split('\n', 1)[0].trim() },
    molfile: whole ? `${connections}M  END\n` : undefined,
    items: itemsOf(whole ? after[0] : ''),
  };
}

/** Whether a last record with no `$$$$` stops where a whole one could: after a line, or after a value like the last. */
function seemsWhole({ molfile, items, text }: SdfRecord, previous: SdfRecord | undefined): boolean {
  const lastLine = text.trimEnd().split('\n').at(-1) ?? '';
  if (!molfile || (/^>\s*(<|$)/.test(lastLine) && !text.endsWith('\n\n'))) return false;
  if (text.endsWith('\n') || MOLFILE_END.test(lastLine)) return true;
  const [name, before] = [...(previous?.items ?? [])].at(-1) ?? ['', ''];
  const value = items.get(name);
  return value !== undefined && (/\.\d/.test(value) || !/\.\d/.test(before));
}

/** Divides a text whose lines end in "\n". */
export function sdfRecords(text: string, name: string): { records: SdfRecord[]; doubts: string[] } {
  const parts = text.split(RECORD_END);
  const records: SdfRecord[] = [];
  const doubts = [];
  let line = 1;
  for (const [i, part] of parts.entries()) {
    if (part.trim() !== '') {
      const record = recordOf(part, line);
      if (i === parts.length - 1) {
        if (!seemsWhole(record, records.at(-1))) {
          throw new InputError(
            `${name} is cut short: it ends in the middle of the molecule at line ${line}.`,
            'Copy or download it again.',
          );
        }
        // A lone molfile has no `$$$$`.
        if (i > 0 || (record.items.size > 0 && !part.endsWith('\n\n'))) {
          doubts.push(
            `The last molecule of ${name}, at line ${line}, has no closing $$$$. It is read, but check that the file was not cut short there.`,
          );
        }
        record.text = part.replace(/\n*$/, record.items.size > 0 ? '\n\n' : '\n');
      }
      records.push(record);
    }
    line += part.split('\n').length;
  }
  return { records, doubts };
}
