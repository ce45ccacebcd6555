import { listed } from '../../runtime/wording.ts';
import type { Contig } from './region.ts';

export interface Header {
  text: string;
  contigs: Contig[];
}

/** The fields of each header line of one type, such as "SQ". A field that is not `XX:value` is passed over. */
export function headerLines(text: string, type: string): Record<string, string | undefined>[] {
  return text
    .split(/\r\n?|\n/)
    .filter((line) => line.startsWith(`@${type}\t`))
    .map((line) => line.split('\t').filter((field) => field[2] === ':'))
    .map((fields) => Object.fromEntries(fields.map((field) => [field.slice(0, 2), field.slice(3).trimEnd()])));
}

/** The header of a SAM or CRAM file, where the text alone lists the contigs. */
export function parseHeader(text: string): Header {
  const contigs = headerLines(text, 'SQ').map(({ SN = '', LN }) => ({ name: SN, length: Number(LN) || 0 }));
  return { text, contigs };
}

/** As in htslib, the first line with an ID counts, and CRAM numbers read groups without the repeats. */
export function readGroupsOf({ text }: Header): Map<string, string | undefined> {
  const samples = new Map<string, string | undefined>();
  for (const { ID = '', SM } of headerLines(text, 'RG')) if (!samples.has(ID)) samples.set(ID, SM);
  return samples;
}

/** The contig of each alternative name (`AN`). */
export function aliasesOf({ text }: Header): Map<string, number> {
  return new Map(
    headerLines(text, 'SQ').flatMap(({ AN }, contig) => AN?.split(',').map((name) => [name, contig] as const) ?? []),
  );
}

function repeatsIn(names: (string | undefined)[]): string[] {
  const seen = new Set<string | undefined>();
  return [...new Set(names.filter((name) => seen.size === seen.add(name).size))].map(String);
}

export function headerWarnings({ text, contigs }: Header): string[] {
  const groups = repeatsIn(headerLines(text, 'RG').map(({ ID }) => ID));
  const names = repeatsIn(contigs.map(({ name }) => name));
  return [
    groups.length > 0 &&
      `The header repeats the read group ${listed(groups, 3)}. The first line of each counts, as in samtools.`,
    names.length > 0 &&
      `The header repeats the contig ${listed(names, 3)}, which samtools refuses, in native output too. Remove the repeats.`,
  ].filter((warning) => typeof warning === 'string');
}
