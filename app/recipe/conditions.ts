import type { Filter } from '../dataset/filter.ts';
import { escaped, formatList, parseList, parseNumber, splitAt, unescaped } from '../dataset/optionText.ts';
import { UsageError } from '../runtime/errors.ts';
import type { Pin } from '../steps/split/options.ts';

function parseCondition(text: string): { column: string; values: string } | undefined {
  const [column, ...values] = splitAt(text, '=');
  return column && values.length > 0 ? { column: unescaped(column), values: values.join('=') } : undefined;
}

/** `COLUMN=V1,V2:SPLIT`, `A=V1&B=V2:SPLIT` for two conditions, or `@0-99,120:SPLIT` for record indices. */
export function parsePin(text: string): Pin {
  const [, what = '', split] = /^(.+):([^:]+)$/s.exec(text) ?? [];
  if (/^@\d+(-\d+)?(,\d+(-\d+)?)*$/.test(what)) {
    const ranges = parseList(what.slice(1)).map((range) => range.split('-').map(Number));
    return { records: ranges.map(([first, last = first]) => [first, last + 1]), split };
  }
  const clauses = splitAt(what, '&');
  // "site=R&D" is one condition.
  const conditions = (clauses.every(parseCondition) ? clauses : [what]).map((clause, i) => {
    const condition = parseCondition(clause);
    if (condition && i < 2) return { column: condition.column, values: parseList(condition.values) };
    throw new UsageError(`--pin cannot be "${text}".`, 'Write it as COLUMN=V1,V2:test, or as A=V1&B=V2:test.');
  });
  return { ...conditions[0], ...(conditions.length > 1 && { within: conditions[1] }), split };
}

export function formatPin(pin: Pin): string {
  if ('records' in pin) {
    const ranges = pin.records.map(([start, end]) => (end === start + 1 ? start : `${start}-${end - 1}`));
    return `@${ranges.join(',')}:${pin.split}`;
  }
  const conditions = pin.within ? [pin, pin.within] : [pin];
  return `${conditions.map(({ column, values }) => `${escaped(column)}=${formatList(values)}`).join('&')}:${pin.split}`;
}

/** `COLUMN=MIN..MAX`, where either end may be left out, or `COLUMN=V1,V2`, where an empty value is a missing one. */
export function parseFilter(text: string): Filter {
  const condition = parseCondition(text);
  if (!condition) throw new UsageError(`--filter cannot be "${text}".`, 'Write it as COLUMN=V1,V2 or COLUMN=MIN..MAX.');
  const { column, values } = condition;
  const ends = values.split('..').map((end) => (end === '' ? undefined : parseNumber(end)));
  if (ends.length === 2 && !ends.some(Number.isNaN)) return { column, min: ends[0], max: ends[1] };
  return { column, values: parseList(values).map((value) => value || null) };
}

export function formatFilter(filter: Filter): string {
  const kept =
    'values' in filter
      ? formatList(filter.values.map((value) => value ?? ''))
      : `${filter.min ?? ''}..${filter.max ?? ''}`;
  return `${escaped(filter.column)}=${kept}`;
}

/** `NAME=VALUE`, or several with commas, added to those given `earlier`. A lone name may have commas of its own. */
export function parsePairs(flag: string, text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const pairs = new Map(Object.entries(earlier));
  const items = splitAt(text, ',');
  for (const item of items.every(parseCondition) ? items : [text]) {
    const condition = parseCondition(item);
    if (!condition)
      throw new UsageError(`${flag} cannot be "${text}".`, "Write it as NAME=VALUE, with a label's name.");
    const [name, value] = [condition.column, unescaped(condition.values)];
    if ((pairs.get(name) ?? value) !== value)
      throw new UsageError(`${flag} is given twice for "${name}".`, 'Keep one.');
    pairs.set(name, value);
  }
  return Object.fromEntries(pairs);
}

export function formatPairs(pairs: Record<string, string>): string[] {
  return Object.entries(pairs).map(([name, value]) => `${escaped(name)}=${escaped(value)}`);
}
