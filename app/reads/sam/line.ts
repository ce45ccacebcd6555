import type { Alignment } from '../batchWriter.ts';
import { consumesRead, parseCigar } from '../cigar.ts';
import { FLAG } from '../flags.ts';
import type { Tag } from '../tags.ts';

/** What is wrong with a line, as the end of a sentence. Whoever catches it knows the line's number. */
export class LineFault extends Error {}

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

function parseTag(text: string): Tag {
  if (!/^[!-~]{2}:(A:[ -~]$|[ifZH]:|B:[cCsSiIf](,|$))/.test(text)) {
    throw new LineFault(`has ${shown(text)} where a tag such as NM:i:0 should be`);
  }
  const [name, type, value] = [text.slice(0, 2), text[3], text.slice(5)];
  if (type === 'i') return { name, type, value: integer(value, `${name} tag`, -(2 ** 31), 2 ** 32 - 1) };
  if (type === 'f') return { name, type, value: float(value, `${name} tag`) };
  if (type !== 'B') return { name, type, value };
  const [element, ...items] = value.split(',');
  const parse = (item: string): number =>
    element === 'f' ? float(item, `${name} tag`) : integer(item, `${name} tag`, ...RANGES[element]);
  return { name, type: `B${element}`, value: items.map(parse) };
}

function contigOf(name: string, contigs: ReadonlyMap<string, number>): number {
  const contig = name === '*' ? -1 : contigs.get(name);
  if (contig !== undefined) return contig;
  throw new LineFault(`names the contig ${shown(name)}, which no @SQ line of the header lists`);
}

function parseQualities(text: string, length: number): Uint8Array | undefined {
  if (text === '*') return undefined;
  if (/[^!-~]/.test(text)) throw new LineFault('has a character in QUAL that is not a quality');
  if (text.length !== length) throw new LineFault(`has ${length} bases but ${text.length} qualities`);
  const qualities = Buffer.from(text, 'latin1');
  for (let i = 0; i < length; i++) qualities[i] -= 33;
  return qualities;
}

/** One alignment line (SAM spec 1.4). */
export function parseLine(line: string, contigs: ReadonlyMap<string, number>): Alignment {
  const fields = line.split('\t');
  if (fields.length < 11) throw new LineFault(`has ${fields.length} of the 11 tab-separated fields of a read`);
  const [name, flagText, contigName, position, mapq, cigarText, mateContig, matePosition, tlen, seq, qual] = fields;

  if (!name || name.includes('\0') || Buffer.byteLength(name) > MAX_NAME_BYTES) {
    throw new LineFault(`has ${shown(name)} as its name, which must be text of 1 to ${MAX_NAME_BYTES} characters`);
  }
  const cigar = parseCigar(cigarText);
  if (!cigar) throw new LineFault(`has ${shown(cigarText)} as its CIGAR`);
  if (seq !== '*' && /[^A-Za-z=.]/.test(seq)) throw new LineFault('has a character in SEQ that is not a base');
  const bases = Buffer.from(seq === '*' ? '' : seq, 'latin1');
  const covered = cigar.reduce((sum, operation) => sum + (consumesRead(operation) ? operation >>> 4 : 0), 0);
  if (cigar.length > 0 && bases.length > 0 && covered !== bases.length) {
    throw new LineFault(`has ${bases.length} bases but a CIGAR for ${covered}`);
  }

  const start = integer(position, 'POS', 0, MAX_INT32) - 1;
  const contig = start < 0 ? -1 : contigOf(contigName, contigs);
  // As in htslib, a read with no place or no CIGAR is unmapped, whatever its flag says.
  const unmapped = contig < 0 || cigar.length === 0 ? FLAG.unmapped : 0;
  return {
    name,
    contig,
    start,
    cigar,
    bases,
    flag: integer(flagText, 'FLAG', 0, 65_535) | unmapped,
    mapq: integer(mapq, 'MAPQ', 0, 255),
    mateContig: mateContig === '=' ? contig : contigOf(mateContig, contigs),
    mateStart: integer(matePosition, 'PNEXT', 0, MAX_INT32) - 1,
    templateLength: integer(tlen, 'TLEN', -MAX_INT32, MAX_INT32),
    qualities: parseQualities(qual, bases.length),
    tags: fields.slice(11).filter(Boolean).map(parseTag),
  };
}
