// The headers of files that are one dataset.
import { checkAgreement, disagreement } from '../../../dataset/several/disagreement.ts';
import { type Header, headerLines, readGroupsOf } from '../../../formats/sam/header.ts';
import { InputError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';

export interface Headed {
  name: string;
  header: Header;
}

const REALIGN = 'Align them to one reference, or open them separately.';

/**
 * The file whose contigs serve for all. Records give contigs by number, so each header must list the same, in one
 * order. It may end sooner, as one without decoys does.
 */
export function widestOf<File extends Headed>(files: File[]): File {
  const widest = files.reduce((a, b) => (b.header.contigs.length > a.header.contigs.length ? b : a));
  if (files.length === 1) return widest;
  const { contigs } = widest.header;
  const md5sOf = ({ text }: Header) => new Map(headerLines(text, 'SQ').map(({ SN, M5 }) => [SN, M5?.toLowerCase()]));
  const md5s = md5sOf(widest.header);
  for (const { name, header } of files) {
    const own = md5sOf(header);
    const differ = (ofWidest: string, ofThis: string, remedy = REALIGN): InputError =>
      disagreement([widest.name, ofWidest], [name, ofThis], remedy);
    header.contigs.forEach((contig, i) => {
      if (contig.name !== contigs[i].name) {
        const reordered = contigs.some((other) => other.name === contig.name && other.length === contig.length);
        const remedy = reordered ? "Put their contigs in one order, as Picard's ReorderSam does." : REALIGN;
        throw differ(`has ${contigs[i].name} as its contig ${formatCount(i + 1)}`, `has ${contig.name}`, remedy);
      }
      if (contig.length !== contigs[i].length) {
        const [wide, ours] = [contigs[i].length, contig.length].map(formatCount);
        throw differ(`was aligned to a ${contig.name} of ${wide} bases`, `to one of ${ours}`);
      }
      const [wide, ours] = [md5s.get(contig.name), own.get(contig.name)];
      if (wide && ours && wide !== ours)
        throw differ(`was aligned to a ${contig.name} with the MD5 ${wide}`, `to one with ${ours}`);
    });
  }
  return widest;
}

/** The header for one file of all their records, which stay unchanged and so must agree on what a read group's id means. */
export function mergedHeader(files: Headed[], sorted: boolean): Header {
  const { header } = widestOf(files);
  if (files.length === 1) return header;
  const samples = files.map((file) => readGroupsOf(file.header));
  for (const id of new Set(samples.flatMap((own) => [...own.keys()]))) {
    checkAgreement(
      files,
      (_, i) =>
        samples[i].has(id) ? `gives the read group "${id}" to ${samples[i].get(id) ?? 'no sample'}` : undefined,
      'For native output, give the groups different ids with samtools addreplacerg.',
    );
  }
  const linesOf = ({ text }: Header): string[] => text.split(/\r?\n/).filter(Boolean);
  const others = files.flatMap((file) => linesOf(file.header).filter((line) => /^@(RG|PG|CO)\t/.test(line)));
  const lines = new Map<string, string>();
  for (const line of [...linesOf(header), ...others]) {
    const key = /^@(RG|PG)\t/.test(line) ? line.slice(0, 3) + (/\tID:[^\t]*/.exec(line)?.[0] ?? '') : line;
    const stated =
      !sorted && line.startsWith('@HD\t')
        ? line.replace(/\tSO:[^\t]*/, '\tSO:unsorted').replace(/\t(SS|GO):[^\t]*/g, '')
        : line;
    if (!lines.has(key)) lines.set(key, `${stated}\n`);
  }
  return { ...header, text: [...lines.values()].join('') };
}
