import { InputError } from '../../runtime/errors.ts';
import { formatCount, listed } from '../../runtime/wording.ts';

export interface Contig {
  name: string;
  length: number;
}

/** 0-based and half-open. `contig` is an index into the header's contigs. */
export interface Region {
  contig: number;
  start: number;
  end: number;
}

/** Past any position that BAM can hold. */
export const OPEN_END = 2 ** 32;

const RANGE = /^(\d[\d,]*)?(?:(-|–|\.\.)(\d[\d,]*)?)?$/;

/** What the conventions agree on: with or without "chr", M for MT, and in any case. */
export function plainContig(name: string): string {
  return name.toLowerCase().replace(/^chr/, '').replace(/^mt$/, 'm');
}

/** The contig that is `name` in another convention. */
export function similarContig(name: string, names: readonly string[]): string | undefined {
  return names.find((other) => plainContig(other) === plainContig(name));
}

/**
 * Reads a region as samtools does: `chr1`, `chr1:1,000-2,000`, or `chr1:1000` for all from there on. A contig's name
 * may hold colons, and braces settle any doubt about where it ends (SAM spec, appendix A).
 */
export function parseRegion(text: string, contigs: readonly Contig[], file: string): Region {
  const wanted = text.trim();
  const names = contigs.map(({ name }) => name);
  const braced = /^\{(.+)\}(?::(.*))?$/.exec(wanted);
  const [, name = wanted, rest = ''] = braced ?? /^(.+):([^:]*)$/.exec(wanted) ?? [];
  const range = RANGE.exec(rest.replaceAll(' ', ''));

  if (!braced && names.includes(wanted)) {
    if (name === wanted || !range || !names.includes(name)) {
      return { contig: names.indexOf(wanted), start: 0, end: OPEN_END };
    }
    throw new InputError(
      `The region ${wanted} is ambiguous: ${file} has contigs named both ${wanted} and ${name}.`,
      `Write {${wanted}} or {${name}}:${rest}.`,
    );
  }
  if (!names.includes(name)) throw unknownContig(range ? name : wanted, names, file);
  if (!range) throw new InputError(`${wanted} is not a region.`, `Write it as ${name}:1000-2000.`);

  const [first = 1, , last = OPEN_END] = range
    .slice(1)
    .map((part) => (part ? Number(part.replaceAll(',', '')) : undefined));
  if (last < Math.max(1, first)) {
    throw new InputError(`The region ${wanted} ends before it starts.`, 'Give the lower position first, from 1.');
  }
  return { contig: names.indexOf(name), start: Math.max(0, first - 1), end: Math.min(last, OPEN_END) };
}

function unknownContig(name: string, names: string[], file: string): InputError {
  const similar = similarContig(name, names);
  const choices = names.length > 0 ? `Its contigs are ${listed(names)}.` : 'Its reads are not aligned.';
  return new InputError(`${file} has no contig "${name}".`, similar ? `Did you mean "${similar}"?` : choices);
}

/** 1-based and inclusive, as `parseRegion` reads it. */
export function formatRegion(name: string, start: number, end: number): string {
  return `${name}:${formatCount(start + 1)}-${formatCount(end)}`;
}
