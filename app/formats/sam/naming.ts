// Which part of a read's name its template shares. The SAM spec gives mates one name, but converters, and aligners
// that are run on each FASTQ file alone, keep the suffix that told them apart.

import { type BamRecord, FIXED_BYTES } from './record.ts';

/** How the names of one file are made. */
export interface Naming {
  /** The separators that are followed by a running number, as in `read_1` to `read_900`, and so not by a mate's. */
  serial: string;
  /** Whether names hold the comments of their FASTQ headers. */
  commented: boolean;
}

const SEPARATORS = '/._';
const [ONE, TWO, PACBIO_INITIAL, DOT] = Buffer.from('12m.');

/** PacBio names a read MOVIE/HOLE/PART, and all the parts of a hole are one molecule. */
const PACBIO_NAME = /^m[^/]*\/\d+\/(?=\d+_\d+$|ccs(\/|$))/;
/** The archives name a read RUN.SPOT, and add its number within the spot if asked to. */
const ARCHIVE_NAME = /^([DES]RR\d+\.\d+)(\.\d)?$/;
/** Illumina's and the archives' comments, which differ between mates. */
const COMMENT = / (\d:[YN]:\d+:.*|.*length=\d+)$/;

/** Judges by some of a file's names. A running number takes other values than 1 and 2, and does so more often. */
export function namingOf(sample: string[]): Naming {
  const names = sample.filter((name) => !ARCHIVE_NAME.test(name));
  const stems = new Map<string, Set<number>>();
  for (const name of names) {
    const [, stem, number] = /^(.*[/._])(\d+)$/.exec(name) ?? [];
    if (stem) stems.set(stem, (stems.get(stem) ?? new Set<number>()).add(Number(number)));
  }
  const isSerial = (separator: string): boolean => {
    const numbers = [...stems].flatMap(([stem, found]) => (stem.endsWith(separator) ? [...found] : []));
    const others = numbers.filter((number) => number !== 1 && number !== 2).length;
    return others > 0 && others >= Math.min(numbers.length / 2, numbers.length - 2);
  };
  return { serial: [...SEPARATORS].filter(isSerial).join(''), commented: names.some((name) => COMMENT.test(name)) };
}

/** Where the part of a read's name ends that its template shares. */
export function templateEnd(record: BamRecord, naming: Naming | undefined): number {
  const { bytes, cigarAt } = record;
  const start = record.at + FIXED_BYTES;
  const molecule = bytes[start] === PACBIO_INITIAL && PACBIO_NAME.exec(record.name);
  if (molecule) return start + molecule[0].length;
  if (!naming) return cigarAt - 1;

  const comment = naming.commented ? bytes.toString('latin1', start, cigarAt - 1).search(COMMENT) : -1;
  const end = comment > 0 ? start + comment : cigarAt - 1;
  if (end - start < 3) return end;
  const archived = bytes[end - 2] === DOT && ARCHIVE_NAME.exec(bytes.toString('latin1', start, end));
  if (archived) return start + archived[1].length;
  if (bytes[end - 1] !== ONE && bytes[end - 1] !== TWO) return end;
  const separator = String.fromCharCode(bytes[end - 2]);
  return SEPARATORS.includes(separator) && !naming.serial.includes(separator) ? end - 2 : end;
}
