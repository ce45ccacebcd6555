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

/** The sample of each read group that names one. */
export function samplesOf({ text }: Header): Map<string, string> {
  return new Map(headerLines(text, 'RG').flatMap(({ ID, SM }) => (ID && SM ? [[ID, SM] as const] : [])));
}
