// Which field of a BED file is which, judged from its first lines.
import { findHeading, type Heading, type Place, placeAmong, placeAt } from './header.ts';
import { fieldsOf, holdsPositions, isComment, type Line, positionOf, type Separator, separators } from './lines.ts';

const SAMPLE = 200;
const BED6 = ['name', 'score', 'strand'];
/** The fields that ENCODE's narrowPeak adds to them. A broadPeak lacks the last. */
export const PEAK_FIELDS = ['signalValue', 'pValue', 'qValue', 'peak'];

export interface Layout extends Omit<Heading, 'names'> {
  separator: Separator;
  place: Place;
  /** Whether the columns have names that the file gives. */
  isNamed: boolean;
  /** The other fields that become columns. */
  columns: { name: string; field: number }[];
  /** A column that equals end - start + 1, which shows that starts count from 1, as in GRanges and MACS's tables. */
  inclusiveWidth?: string;
}

/** The first of those that most rows agree with. */
function likeliest<T, Row>(choices: readonly T[], rows: Row[], agrees: (row: Row, choice: T) => boolean): T {
  const counts = choices.map((choice) => rows.filter((row) => agrees(row, choice)).length);
  return choices[counts.indexOf(Math.max(...counts))];
}

/** What the fields after the end are called where no header says. */
function usualNames(rows: string[][], contig: number, width: number): string[] {
  const more = rows.map((row) => row.slice(contig + 3));
  const count = width - contig - 3;
  const isBed6 = more.every((fields) => /^[-+.]$/.test(fields[2]));
  const isInside = (row: string[], field: number): boolean =>
    positionOf(row[contig + 1]) <= positionOf(row[field]) && positionOf(row[field]) <= positionOf(row[contig + 2]);
  // BED's own later fields say how to draw a feature, beginning with its thick part.
  const isDrawn =
    [5, 6, 9].includes(count) && rows.every((row) => isInside(row, contig + 6) && isInside(row, contig + 7));
  if (isBed6 && isDrawn) return [...BED6, ...Array<string>(count - BED6.length).fill('')];
  const arePeaks =
    [6, 7].includes(count) && more.every((fields) => fields.slice(3).every((one) => !Number.isNaN(Number(one))));
  return isBed6 && arePeaks ? [...BED6, ...PEAK_FIELDS] : BED6;
}

function columnsOf(names: (string | undefined)[], place: Place, width: number): Layout['columns'] {
  const columns: Layout['columns'] = [];
  for (let field = 0; field < width; field++) {
    // Before the contig, a field with no name holds the row names of R or pandas.
    let name = names[field] ?? (field > place[0] ? `column${field + 1}` : '');
    if (!name || place.includes(field)) continue;
    while (columns.some((column) => column.name === name)) name += '.1';
    columns.push({ name, field });
  }
  return columns;
}

/** Where nothing else knows the contigs, they are what stands before a start and an end. */
function contigsIn(rows: string[][]): (name: string) => boolean {
  // pandas heads the columns with their numbers.
  const intervals = rows.filter((row) => row.slice(0, 3).join() !== '0,1,2');
  const names = new Set(intervals.map((row) => row.find((_, i) => positionOf(row[i + 1]) <= positionOf(row[i + 2]))));
  return (name) => Boolean(name) && names.has(name);
}

export function findLayout(all: Iterable<Line>, isKnown?: (name: string) => boolean): Layout {
  const lines: Line[] = [];
  const uncommented: Line[] = [];
  for (const line of all) {
    lines.push(line);
    if (!isComment(line) && uncommented.push(line) === SAMPLE) break;
  }
  const separator = likeliest(separators, uncommented, ({ text }, choice) => holdsPositions(fieldsOf(text, choice)));
  const sample = uncommented.map(({ text }) => fieldsOf(text, separator)).filter(holdsPositions);
  const width = Math.max(0, ...sample.map((row) => row.length));
  const isContig = isKnown ?? contigsIn(sample);
  const { names: given, ...heading } = findHeading(lines, separator, width, isContig);
  const isNamed = given.length > 0;

  // Row names come first, and R gives them no name in the header.
  const stated = placeAmong(given) ?? placeAt(given[0] === '' ? 1 : 0);
  const shifted = stated.map((field) => field + 1) as Place;
  const choices = !isNamed ? [stated, shifted] : given.length === width - 1 ? [shifted, stated] : [stated];
  const isInterval = (row: string[], [contig, start, end]: Place): boolean =>
    isContig(row[contig]) && positionOf(row[start]) <= positionOf(row[end]);
  const isWorthShifting = sample.some((row) => isInterval(row, shifted));
  const place = isWorthShifting ? likeliest(choices, sample, isInterval) : stated;
  const [contig, start, end] = place;
  const rows = sample.filter((row) => isInterval(row, place));

  const names = isNamed
    ? [...Array<undefined>(contig - stated[0]), ...given.map((name) => name || undefined)]
    : [...Array<undefined>(contig + 3), ...usualNames(rows, contig, width)];
  const columns = columnsOf(names, place, Math.max(width, names.length));
  const isInclusive = (row: string[], field: number): boolean =>
    positionOf(row[field]) === positionOf(row[end]) - positionOf(row[start]) + 1;
  const inclusive = columns.find(
    ({ name, field }) => /^(width|length)$/i.test(name) && rows.every((row) => isInclusive(row, field)),
  );
  return { ...heading, separator, place, isNamed, columns, inclusiveWidth: inclusive?.name };
}
