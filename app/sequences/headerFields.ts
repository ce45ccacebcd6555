import type { Column } from '../dataset/column.ts';
import { type Headers, HeaderText } from '../fasta/headers.ts';
import { InputError, messageOf, UsageError } from '../runtime/errors.ts';
import { defineTask } from '../runtime/task.ts';
import { counted, formatCount } from '../runtime/wording.ts';
import { columnFromText } from './columnFromText.ts';

const MOST_FIELDS = 64;
/** Over all records, so that the columns of a file with very many stay in memory. */
const MOST_VALUES = 60_000_000;

const KEY = /(?<=^|[\s|;,[])[A-Za-z_][\w.-]{0,63}=/g;
const NUMBER_THEN_WORDS = /^[-+]?[\d.]+(?:e[-+]?\d+)?(?=\s)/i;

/**
 * The `key=value` fields of a header. A value in [brackets] or "quotes" runs to their end. Another runs to the next
 * "|", ";" or key, so that UniProt's `OS=Homo sapiens` is whole, but a number, or a value within the name, ends at a space.
 */
export function parseFields(header: string): [key: string, value: string][] {
  const fields: [string, string][] = [];
  const nameEnd = header.search(/\s|$/);
  const keyFrom = (position: number): RegExpExecArray | null => {
    KEY.lastIndex = position;
    return KEY.exec(header);
  };
  for (let key = keyFrom(0); key && fields.length < 4 * MOST_FIELDS;) {
    const start = key.index + key[0].length;
    const isQuoted = header[start] === '"';
    const closer = isQuoted ? '"' : header[key.index - 1] === '[' && ']';
    const close = closer ? header.indexOf(closer, start + Number(isQuoted)) : -1;
    const next = keyFrom(close < 0 ? start : close);
    let value = header.slice(start + Number(isQuoted), close);
    if (close < 0) {
      const end = Math.min(next?.index ?? Infinity, key.index < nameEnd ? nameEnd : Infinity);
      value = header.slice(start, end).split(/[|;\t]/, 1)[0];
      value = NUMBER_THEN_WORDS.exec(value)?.[0] ?? value.replace(/,? ?\[?$/, '');
    }
    fields.push([key[0].slice(0, -1), value.trim()]);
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

export interface Annotations {
  columns: Map<string, Column>;
  warnings: string[];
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

    const warnings = [];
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
    return { columns: new Map([...fields, ...groups].map(([key, cells]) => [key, columnFromText(cells)])), warnings };
  },
);
