import { type Headers, HeaderText } from '../fasta/headers.ts';
import { InputError, messageOf, UsageError } from '../runtime/errors.ts';
import { defineTask } from '../runtime/task.ts';
import { counted, formatCount } from '../runtime/wording.ts';
import { type Annotations, annotationsFromText } from './annotations.ts';

const MOST_FIELDS = 64;
/** Over all records, so that the columns of a file with very many stay in memory. */
const MOST_VALUES = 60_000_000;

const KEY = /(?:^|[\s|;,[])([A-Za-z_][\w.-]{0,63})=/g;
const NUMBER_THEN_WORDS = /^[-+]?[\d.]+(?:e[-+]?\d+)?(?=\s)/i;

function keyFrom(header: string, position: number): RegExpExecArray | null {
  KEY.lastIndex = position;
  return KEY.exec(header);
}

function bareValue(header: string, start: number, limit: number): string {
  let end = start;
  while (end < limit && header[end] !== '|' && header[end] !== ';' && header[end] !== '\t') end++;
  while (end > start && (header[end - 1] === ' ' || header[end - 1] === ',')) end--;
  const value = header.slice(start, end);
  return (value.includes(' ') && NUMBER_THEN_WORDS.exec(value)?.[0]) || value;
}

/**
 * The `key=value` fields of a header. A value in [brackets] or "quotes" runs to their end. Another runs to the next
 * "|", ";" or key, so that UniProt's `OS=Homo sapiens` is whole. A number, or a value within the name, ends at a space.
 */
export function parseFields(header: string): [key: string, value: string][] {
  const fields: [string, string][] = [];
  const space = header.indexOf(' ');
  for (let key = keyFrom(header, 0); key && fields.length < 4 * MOST_FIELDS;) {
    const start = key.index + key[0].length;
    const isQuoted = header[start] === '"';
    const closer = isQuoted ? '"' : header[key.index] === '[' && ']';
    const close = closer ? header.indexOf(closer, start + Number(isQuoted)) : -1;
    const next = keyFrom(header, close < 0 ? start : close);
    const limit = Math.min(next?.index ?? header.length, key.index < space ? space : header.length);
    const value = close < 0 ? bareValue(header, start, limit) : header.slice(start + Number(isQuoted), close);
    fields.push([key[1], value.trim()]);
    key = next;
  }
  return fields;
}

function compile(pattern: string): RegExp {
  let expression: RegExp;
  try {
    // Python spells a named group (?P<name>…).
    expression = new RegExp(pattern.replaceAll('(?P<', '(?<'));
  } catch (error) {
    throw new UsageError(`--header-pattern cannot be used. ${messageOf(error)}.`);
  }
  if (!new RegExp(`|${expression.source}`).exec('')?.groups) {
    throw new UsageError('--header-pattern has no named group.', 'Name each column, as in (?<family>RF\\d+).');
  }
  return expression;
}

/** The columns that headers hold: their `key=value` fields, and the named groups of a pattern, which prevail. */
export const readHeaderFields = defineTask(
  'sequences.headerFields',
  (input: { name: string; headers: Headers; pattern?: string }, job): Annotations => {
    const headers = new HeaderText(input.headers);
    const pattern = input.pattern === undefined ? undefined : compile(input.pattern);
    const mostFields = Math.min(MOST_FIELDS, Math.floor(MOST_VALUES / headers.length));
    const fields = new Map<string, string[]>();
    const groups = new Map<string, string[]>();
    const cellsOf = (columns: Map<string, string[]>, key: string): string[] => {
      const cells = columns.get(key) ?? new Array<string>(headers.length).fill('');
      columns.set(key, cells);
      return cells;
    };
    let leftOut: string | undefined;
    const unmatched: number[] = [];
    for (let record = 0; record < headers.length; record++) {
      if (record % 16_384 === 16_383) job.progress('Reading headers', record, headers.length);
      const header = headers.whole(record);
      for (const [key, value] of parseFields(header)) {
        if (fields.size < mostFields || fields.has(key)) cellsOf(fields, key)[record] ||= value;
        else leftOut ??= key;
      }
      if (!pattern) continue;
      const found: Record<string, string | undefined> | undefined = pattern.exec(header)?.groups;
      if (!found) unmatched.push(record);
      for (const key in found) cellsOf(groups, key)[record] = found[key]?.trim() ?? '';
    }

    const { columns, warnings } = annotationsFromText([...fields, ...groups], (record) => headers.name(record));
    if (unmatched.length > 0) {
      const example = `"${headers.whole(unmatched[0]).slice(0, 100)}"`;
      if (unmatched.length === headers.length) {
        throw new InputError(`--header-pattern matches no header of ${input.name}.`, `The first is ${example}.`);
      }
      warnings.push(`--header-pattern does not match ${counted(unmatched.length, 'header')}, such as ${example}.`);
    }
    if (leftOut) {
      const kept = `Only the first ${formatCount(mostFields)} header fields are columns.`;
      warnings.push(`${kept} Take others, such as "${leftOut}", with --header-pattern.`);
    }
    return { columns, warnings };
  },
);
