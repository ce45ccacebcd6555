// The line that names the columns of a BED file, which the format does not have and users' files often do.
import { fieldsOf, holdsPositions, isComment, type Line, type Separator } from './lines.ts';

/** The fields that say where an interval lies. */
export type Place = [contig: number, start: number, end: number];

const PLACE_NAMES = [
  /^(chr(om(osome)?)?|contig|scaffold|seq_?(id|names?))$/i,
  /^(chrom|tx)?[ _.]?(start|begin)$/i,
  /^(chrom|tx)?[ _.]?(end|stop)$/i,
];

export function placeAt(contig: number): Place {
  return [contig, contig + 1, contig + 2];
}

/** By the usual names in any order or, failing that, by anything like them in BED's order. */
export function placeAmong(names: string[]): Place | undefined {
  const [contig, start, end] = PLACE_NAMES.map((pattern) => names.findIndex((name) => pattern.test(name)));
  if (Math.min(contig, start, end) >= 0) return [contig, start, end];
  const first = names.findIndex(
    (_, i) => /start|begin/i.test(names[i + 1] ?? '') && /end|stop/i.test(names[i + 2] ?? ''),
  );
  return first < 0 ? undefined : placeAt(first);
}

/** The names that R and pandas give to columns that have none. */
function areNumbered(names: string[]): boolean {
  const given = names.filter(Boolean);
  return given.length >= 3 && given.every((name, i) => name === `V${i + 1}` || name === String(i));
}

export interface Heading {
  header?: Line;
  /** Empty if there is no header, or it only numbers the columns. */
  names: string[];
  /** The number of the first line that is not a title. */
  top: number;
}

/** Looks above the first interval. `width` is the number of fields that intervals have. */
export function findHeading(
  lines: Line[],
  separator: Separator,
  width: number,
  isContig: (name: string) => boolean,
): Heading {
  let found: Heading | undefined;
  for (const line of lines) {
    const names = fieldsOf(line.text.replace(/^("?)#+\s*/, '$1'), separator);
    const place = placeAmong(names);
    const heading = { header: line, names, top: line.number };
    if (isComment(line)) {
      const isTabular = line.text.includes('\t') || names.length === width;
      if (place && isTabular && /chr|contig|seq|scaffold|ref/i.test(names[place[0]])) found = heading;
    } else if (areNumbered(names) && !isContig('0')) found = { ...heading, names: [] };
    else if (place && !names.slice(0, 2).some(isContig)) found = heading;
    else if (holdsPositions(names) || names.some(isContig)) return found ?? { names: [], top: line.number };
    else if (names.length === width && !names.includes('NA')) found ??= heading;
  }
  return found ?? { names: [], top: 0 };
}
