import { asCategories, type Column } from '../../../dataset/column.ts';
import { InputError } from '../../../runtime/errors.ts';

type DateOrder = 'dmy' | 'mdy';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/;
const TIME = /(?:t|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(am|pm)?\s*(?:z|utc|gmt|([+-]\d\d):?(\d\d)?)?$/;
const DAY_AND_MONTH = /^(\d{1,2})[-/. ]+(\d{1,2})[-/. ]+(\d{4}|\d\d)$/;

/** A text's year, month and day, each as written. */
function fieldsOf(date: string, order: DateOrder): (string | undefined)[] | undefined {
  const spellings: [RegExp, ...number[]][] = [
    [/^(\d{4})(?:[-/. ](\d{1,2}|[a-z]+)(?:[-/. ](\d{1,2}))?)?$/, 1, 2, 3],
    [/^(\d{4})(\d\d)(\d\d)$/, 1, 2, 3],
    order === 'dmy' ? [DAY_AND_MONTH, 3, 2, 1] : [DAY_AND_MONTH, 3, 1, 2],
    [/^(\d{1,2})(?:st|nd|rd|th)?[-/. ]*([a-z]+)[-/., ]*(\d{4}|\d\d)$/, 3, 2, 1],
    [/^([a-z]+)[-/. ]+(\d{1,2})(?:st|nd|rd|th)?[-/, ]+(\d{4}|\d\d)$/, 3, 1, 2],
    [/^([a-z]+|\d{1,2})[-/., ]+(\d{4})$/, 2, 1, 3],
  ];
  for (const [pattern, ...groups] of spellings) {
    const match = pattern.exec(date);
    if (match) return groups.map((group) => match.at(group));
  }
  return undefined;
}

/** Milliseconds since 1970, or NaN. Date.parse would depend on the engine and the time zone. */
export function parseDate(text: string, order: DateOrder): number {
  const plain = text.trim().toLowerCase().replace(WEEKDAY, '');
  const time = TIME.exec(plain);
  const [yearText, monthText = '1', dayText = '1'] = fieldsOf(plain.slice(0, time?.index), order) ?? [];
  if (!yearText) return NaN;
  // Two digits are read as POSIX strptime reads them: 69 is 1969, and 68 is 2068.
  const year = Number(yearText) + (yearText.length > 2 ? 0 : Number(yearText) < 69 ? 2000 : 1900);
  const month =
    Number(monthText) || 1 + MONTHS.findIndex((name) => monthText.length >= 3 && name.startsWith(monthText));
  const date = new Date(Date.UTC(year, month - 1, Number(dayText)));
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== Number(dayText)) return NaN;
  if (!time) return date.getTime();

  const [, clock, minute, second = '0', half, zoneHours = '+0', zoneMinutes = '0'] = time as (string | undefined)[];
  if (Number(clock) > (half ? 12 : 24) || Number(minute) > 59) return NaN;
  const hour = half ? (Number(clock) % 12) + (half === 'pm' ? 12 : 0) : Number(clock);
  const zone = 60 * Number(zoneHours) + Number(zoneHours[0] + zoneMinutes);
  return date.getTime() + 1000 * (60 * (60 * hour + Number(minute) - zone) + Number(second.replace(',', '.')));
}

/** A number for each record by which to order it, or NaN where its value is missing. */
export function orderKeys(column: Column, name: string, file: string, order?: DateOrder): Float64Array {
  if (column.type === 'number') return column.values;
  const { codes, categories } = asCategories(column);
  const spread = (keys: number[]): Float64Array =>
    new Float64Array(codes.length).map((_, record) => keys[codes[record]] ?? NaN);
  if (categories.every((value) => /^[+-]?\d+(\.\d+)?$/.test(value))) return spread(categories.map(Number));

  const readings = (order ? [order] : (['dmy', 'mdy'] as const)).map((its) =>
    categories.map((value) => parseDate(value, its)),
  );
  const whole = readings.filter((keys) => !keys.some(Number.isNaN));
  const where = `the column "${name}" of ${file}`;
  if (whole.length === 0) {
    const unreadable = categories.find((_, code) => readings.every((keys) => Number.isNaN(keys[code])));
    if (unreadable === undefined) {
      const [monthFirst, dayFirst] = readings.map((keys) => categories[keys.findIndex(Number.isNaN)]);
      throw new InputError(
        `In ${where}, "${dayFirst}" has the day first and "${monthFirst}" the month.`,
        'Write all dates one way, such as 2024-03-31.',
      );
    }
    throw new InputError(
      `"${unreadable}" in ${where} (index ${codes.indexOf(categories.indexOf(unreadable))}) is neither a number nor a date${order ? ` in the order ${order}` : ''}.`,
      'Correct it, as in 2024-03-31, or order by another column.',
    );
  }
  const doubtful = categories.find((_, code) => whole.some((keys) => keys[code] !== whole[0][code]));
  if (doubtful !== undefined) {
    throw new InputError(
      `Does "${doubtful}" in ${where} have the day or the month first?`,
      'Say which with --date-order dmy or --date-order mdy.',
    );
  }
  return spread(whole[0]);
}
