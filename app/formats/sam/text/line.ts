import type { Alignment } from '../batchWriter.ts';
import { consumesRead, parseCigar } from '../cigar.ts';
import { FLAG } from '../flags.ts';
import type { Oddity } from '../oddities.ts';
import { integerType, type Tag } from '../tags.ts';

/** What is wrong with a line, as the end of a sentence. Whoever catches it knows the line's number. */
export class LineFault extends Error {}

/** A fault that cutting a sound line short can cause. */
export class ShortLine extends LineFault {}

const MAX_INT32 = 2 ** 31 - 1;
const MAX_NAME_BYTES = 254;

function shown(text: string): string {
  return JSON.stringify(text.length > 30 ? `${text.slice(0, 30)}…` : text);
}

function integer(text: string, field: string, min: number, max: number): number {
  const value = /^[-+]?\d+$/.test(text) ? Number(text) : NaN;
  if (value >= min && value <= max) return value;
  throw new LineFault(`has ${shown(text)} as its ${field}, which must be a whole number from ${min} to ${max}`);
}

function float(text: string, field: string): number {
  const value = Number(text.replace(/inf(inity)?$/i, 'Infinity'));
  if (text && (!Number.isNaN(value) || /^-?nan$/i.test(text))) return value;
  throw new LineFault(`has ${shown(text)} as its ${field}, which must be a number`);
}

const RANGES: Record<string, [number, number]> = {
  c: [-128, 127],
  C: [0, 255],
  s: [-32_768, 32_767],
  S: [0, 65_535],
  i: [-(2 ** 31), MAX_INT32],
  I: [0, 2 ** 32 - 1],
};

/** Types that the spec lacks and htslib reads as others. */
const SYNONYMS: Record<string, string | undefined> = { a: 'A', c: 'A', C: 'A', I: 'i' };

/** As in htslib, integers that the stated type cannot hold get one that can. */
function parseArray(name: string, text: string): Tag {
  const [element, ...items] = text.split(',');
  if (element === 'f') return { name, type: 'Bf', value: items.map((item) => float(item, `${name} tag`)) };
  const value = items.map((item) => integer(item, `${name} tag`, -(2 ** 31), 2 ** 32 - 1));
  const fits = (type: string): boolean => value.every((item) => item >= RANGES[type][0] && item <= RANGES[type][1]);
  const type = fits(element) ? element : integerType(value);
  if (!fits(type)) throw new LineFault(`has values in its ${name} tag that no one type of array holds`);
  return { name, type: `B${type}`, value };
}

function parseTag(text: string): Tag {
  if (!/^[!-~]{2}:([AacC]:[ -~]$|[iIfd]:.|[ZH]:|B:[cCsSiIf](,|$))/.test(text)) {
    throw new ShortLine(`has ${shown(text)} where a tag such as NM:i:0 should be`);
  }
  const [name, type, value] = [text.slice(0, 2), SYNONYMS[text[3]] ?? text[3], text.slice(5)];
  if (type === 'i') return { name, type, value: integer(value, `${name} tag`, -(2 ** 31), 2 ** 32 - 1) };
  if (type === 'f' || type === 'd') return { name, type, value: float(value, `${name} tag`) };
  return type === 'B' ? parseArray(name, value) : { name, type, value };
}

/** As in htslib, it may be hexadecimal or octal. */
function parseFlag(text: string): number {
  const value = /^0x[\da-f]+$/i.test(text) ? Number(text) : /^0[0-7]+$/.test(text) ? parseInt(text, 8) : text;
  return integer(String(value), 'FLAG', 0, 65_535);
}

const READ = { unknown: 'unknownContig', unplaced: 'noPosition' } as const;
const MATE = { unknown: 'unknownMateContig', unplaced: 'noMatePosition' } as const;

/** The contig of a read or its mate, or -1 if the name is unknown or there is no position on it. */
function placedOn(
  contig: number | undefined,
  name: string,
  start: number,
  kinds: typeof READ | typeof MATE,
  oddities: Oddity[],
): number {
  if (contig === undefined) oddities.push({ kind: kinds.unknown, detail: shown(name) });
  else if (contig >= 0 && start < 0) oddities.push({ kind: kinds.unplaced });
  return start < 0 ? -1 : (contig ?? -1);
}

function parseQualities(text: string, length: number): Uint8Array | undefined {
  if (text === '*') return undefined;
  if (/[^!-~]/.test(text)) throw new LineFault('has a character in QUAL that is not a quality');
  if (text.length !== length)
    throw new (text.length < length ? ShortLine : LineFault)(`has ${length} bases but ${text.length} qualities`);
  const qualities = Buffer.from(text, 'latin1');
  for (let i = 0; i < length; i++) qualities[i] -= 33;
  return qualities;
}

/** One alignment line (SAM spec 1.4). What htslib lets pass with a warning is among its oddities. */
export function parseLine(line: string, contigs: ReadonlyMap<string, number>): Alignment {
  const fields = line.split('\t');
  if (fields.length < 11) throw new ShortLine(`has ${fields.length} of the 11 tab-separated fields of a read`);
  const [name, flagText, contigName, position, mapq, cigarText, mateName, matePosition, tlen, seq, qual] = fields;

  const oddities: Oddity[] = name ? [] : [{ kind: 'noName' }];
  if (name.includes('\0') || Buffer.byteLength(name) > MAX_NAME_BYTES) {
    throw new LineFault(`has ${shown(name)} as its name, which must be text of up to ${MAX_NAME_BYTES} characters`);
  }
  const cigar = parseCigar(cigarText);
  if (!cigar) throw new LineFault(`has ${shown(cigarText)} as its CIGAR`);
  const stray = seq === '*' ? null : /[^A-Za-z=.]/.exec(seq);
  // htslib reads 0 to 3 as A, C, G and T, which is wrong for the colour space that they stand for.
  if (stray && /[^!-~]|\d/.test(seq)) throw new LineFault('has a character in SEQ that is not a base');
  if (stray) oddities.push({ kind: 'strayBase', detail: shown(stray[0]) });
  const bases = Buffer.from(seq === '*' ? '' : seq, 'latin1');
  const covered = cigar.reduce((sum, operation) => sum + (consumesRead(operation) ? operation >>> 4 : 0), 0);
  if (cigar.length > 0 && bases.length > 0 && covered !== bases.length) {
    throw new LineFault(`has ${bases.length} bases but a CIGAR for ${covered}`);
  }

  const start = integer(position, 'POS', 0, MAX_INT32) - 1;
  if (contigs.size === 0 && contigName !== '*' && start >= 0) {
    throw new LineFault(`names the contig ${shown(contigName)}, and the file has no @SQ lines`);
  }
  const contig = placedOn(contigName === '*' ? -1 : contigs.get(contigName), contigName, start, READ, oddities);
  const mateStart = integer(matePosition, 'PNEXT', 0, MAX_INT32) - 1;
  const mate = mateName === '*' ? -1 : mateName === '=' ? contig : contigs.get(mateName);
  const flag = parseFlag(flagText);
  if (contig >= 0 && cigar.length === 0 && !(flag & FLAG.unmapped)) oddities.push({ kind: 'noCigar' });
  // As in htslib, a read with no place or no CIGAR is unmapped, whatever its flag says.
  const unmapped = contig < 0 || cigar.length === 0 ? FLAG.unmapped : 0;
  return {
    name,
    contig,
    start,
    cigar,
    bases,
    flag: flag | unmapped,
    mapq: integer(mapq, 'MAPQ', 0, 255),
    mateContig: placedOn(mate, mateName, mateStart, MATE, oddities),
    mateStart,
    templateLength: integer(tlen, 'TLEN', -MAX_INT32, MAX_INT32),
    qualities: parseQualities(qual, bases.length),
    tags: fields.slice(11).filter(Boolean).map(parseTag),
    oddities,
  };
}
