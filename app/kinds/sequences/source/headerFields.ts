import { runInNewContext } from 'node:vm';
import { type Headers, HeaderText } from '../../../formats/fasta/headers.ts';
import { type Annotations, annotationsFromText } from '../../../formats/table/columns/annotations.ts';
import type { TableOptions } from '../../../formats/table/options.ts';
import { InputError, messageOf, UsageError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { counted, formatCount } from '../../../runtime/wording.ts';

const MOST_FIELDS = 64;
/** Over all records, so that the columns of a file with very many stay in memory. */
const MOST_VALUES = 60_000_000;

const BATCH = 4096;
const BATCH_LIMIT_MS = 2000;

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

/** NCBI's names of proteins have brackets of their own. Where those do not balance, the first "]" has to do. */
function closingBracket(header: string, start: number): number {
  for (let at = start, depth = 1; at < header.length; at++) {
    if (header[at] === '[') depth++;
    else if (header[at] === ']' && --depth === 0) return at;
  }
  return header.indexOf(']', start);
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
    const bracket = header[key.index] === '[' ? closingBracket(header, start) : -1;
    const quote = header[start] === '"' ? header.indexOf('"', start + 1) : -1;
    const isQuoted = quote >= 0 && !/\w/.test(header.slice(quote, Math.max(quote, bracket)));
    const close = isQuoted ? quote : bracket;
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

/** Cells by column. A column is made when it is first named. */
class Cells extends Map<string, string[]> {
  constructor(private readonly rows: number) {
    super();
  }

  of(name: string): string[] {
    let cells = this.get(name);
    if (!cells) this.set(name, (cells = new Array<string>(this.rows).fill('')));
    return cells;
  }
}

function fieldCells(headers: HeaderText, warnings: string[], job: Job): Cells {
  const most = Math.min(MOST_FIELDS, Math.floor(MOST_VALUES / headers.length));
  const cells = new Cells(headers.length);
  let leftOut: string | undefined;
  for (let record = 0; record < headers.length; record++) {
    if (record % BATCH === BATCH - 1) job.progress('Reading headers', record, headers.length);
    for (const [key, value] of parseFields(headers.whole(record))) {
      if (cells.size < most || cells.has(key)) cells.of(key)[record] ||= value;
      else leftOut ??= key;
    }
  }
  if (leftOut) {
    const remedy = `Take others, such as "${leftOut}", with --header-pattern.`;
    warnings.push(`Only the first ${formatCount(most)} header fields are columns. ${remedy}`);
  }
  return cells;
}

/** A pattern can backtrack for years, and only the engine can interrupt it. */
function withTimeLimit(work: () => void): void {
  try {
    runInNewContext('work()', { work }, { timeout: BATCH_LIMIT_MS });
  } catch (error) {
    // The error is made in the new context, so it is no instance of this one's classes.
    if ((error as { code?: string }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new InputError('--header-pattern takes too long to match.', 'Avoid a repeat within a repeat, as in (a+)+.');
  }
}

function patternCells(headers: HeaderText, pattern: RegExp, fileName: string, warnings: string[], job: Job): Cells {
  const cells = new Cells(headers.length);
  const unmatched: number[] = [];
  for (let first = 0; first < headers.length; first += BATCH) {
    job.progress('Matching headers', first, headers.length);
    withTimeLimit(() => {
      for (let record = first; record < Math.min(headers.length, first + BATCH); record++) {
        const found: Record<string, string | undefined> | undefined = pattern.exec(headers.whole(record))?.groups;
        if (!found) unmatched.push(record);
        for (const name in found) cells.of(name)[record] = found[name]?.trim() ?? '';
      }
    });
  }
  if (unmatched.length === 0) return cells;
  const example = `"${headers.whole(unmatched[0]).slice(0, 100)}"`;
  if (unmatched.length === headers.length) {
    throw new InputError(`--header-pattern matches no header of ${fileName}.`, `The first is ${example}.`);
  }
  warnings.push(`--header-pattern does not match ${counted(unmatched.length, 'header')}, such as ${example}.`);
  return cells;
}

/** The columns that headers hold: their `key=value` fields, and the named groups of a pattern, which prevail. */
export const readHeaderFields = defineTask(
  'sequences.headerFields',
  (
    {
      name,
      pattern,
      bounds,
      ...input
    }: { name: string; headers: Headers; pattern?: string } & Pick<TableOptions, 'bounds'>,
    job,
  ): Annotations => {
    const headers = new HeaderText(input.headers);
    const warnings: string[] = [];
    const groups = pattern === undefined ? [] : patternCells(headers, compile(pattern), name, warnings, job);
    const typed = annotationsFromText(
      [...fieldCells(headers, warnings, job), ...groups],
      (row) => headers.name(row),
      bounds,
    );
    return { columns: typed.columns, warnings: [...warnings, ...typed.warnings] };
  },
);
