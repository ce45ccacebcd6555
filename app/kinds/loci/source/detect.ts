import type { Probe } from '../../../dataset/probe.ts';
import { placeAmong } from '../../../formats/bed/header.ts';
import { fieldsOf, positionOf, separators } from '../../../formats/bed/lines.ts';

export const INTERVAL_ENDINGS = ['.bed', '.narrowpeak', '.broadpeak'];

export function isVcf({ head }: Probe): boolean {
  return /^(\uFEFF?(##fileformat=VCF|(##.*\r?\n)*#CHROM\tPOS\tID\tREF\tALT)|BCF\cB)/.test(Buffer.from(head).toString());
}

/** By its name, or because most of its first lines have a name, a start and a later end side by side. */
export function looksLikeBed({ name, head }: Probe): boolean {
  if (
    INTERVAL_ENDINGS.some((ending) =>
      name
        .toLowerCase()
        .replace(/\.b?gz$/, '')
        .endsWith(ending),
    )
  )
    return true;
  const lines = Buffer.from(head)
    .toString()
    .split(/[\r\n]+/, 50)
    .filter((line) => !/^(#|track|browser|$)/.test(line));
  const isInterval = ([contig, start, end]: string[]): boolean =>
    Boolean(contig) && positionOf(start) <= positionOf(end);
  const isHeading = (fields: string[]): boolean =>
    fields.some((field) => /^(chr(om(osome)?)?|contig|seqnames)$/i.test(field));
  return (
    lines.length > 0 &&
    separators.some((separator) => {
      const rows = lines.map((line) => fieldsOf(line, separator));
      if (isHeading(rows[0]) && placeAmong(rows[0])) return true;
      // Any table of numbers has such lines, so one with no heading must be divided as BED is.
      return separator === 'blank' && 2 * rows.filter(isInterval).length > rows.length && !/\.(csv|smi)/i.test(name);
    })
  );
}
