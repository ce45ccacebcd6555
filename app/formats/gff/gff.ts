// GFF3 and GTF, which differ in their ninth field. @gmod/gff reads only the first, and makes objects of every attribute of
// every line: on an annotation of GENCODE's size that takes minutes, and gigabytes.
import { unescape } from 'node:querystring';
import type { Probe } from '../../dataset/probe.ts';
import { InputError } from '../../runtime/errors.ts';
import { Job } from '../../runtime/job.ts';
import { formatCount } from '../../runtime/wording.ts';
import { OPEN_END } from '../sam/region.ts';
import { detached, type Feature, type Features, type PartType } from './features.ts';
import { linesOf } from './lines.ts';

/** The contig, type, start, end and strand. The attributes follow. */
export const FIELDS = /^([^\t]+)\t[^\t]*\t([^\t]+)\t([^\t]+)\t([^\t]+)\t[^\t]*\t([-+.?])\t[^\t]*(?:\t|$)/;
const ASIDE = /^\s*(#|$|track\s|browser\s)/;
const SEQUENCES = /^(##FASTA|>)/;

const PART_TYPES = new Map<string, PartType>([
  ['exon', 'exons'],
  ['pseudogenic_exon', 'exons'],
  ['CDS', 'coding'],
  ['stop_codon', 'coding'],
]);
const GENE_TYPES = /gene(_segment)?$|rna$|transcript$/i;

/** Quotes are optional in GTF, and a spreadsheet doubles them. */
const inGtf = (key: string): RegExp => new RegExp(`(?:^"?|;)\\s*${key}\\s+(?:"+([^"]*)|([^\\s;]+))`);
const inGff3 = (key: string): RegExp => new RegExp(`(?:^"?|;)\\s*${key}=([^;,"\\t]*)`);
const [GENE_ID, TRANSCRIPT_ID, GENE_NAME, GENE] = ['gene_id', 'transcript_id', 'gene_name', 'gene'].map(inGtf);
const [ID, PARENT, ...NAMES] = ['ID', 'Parent', 'gene_name', 'Name', 'gene'].map(inGff3);
const IS_GTF = /^"?\s*\w+\s+[^=]/;

function valueOf(attributes: string, key: RegExp): string | undefined {
  const match = key.exec(attributes);
  return (match?.[1] ?? match?.[2])?.trim() || undefined;
}

/** The transcript that a line belongs to or, if it names none, the gene. */
function ownerInGtf(features: Features, contig: string, attributes: string): Feature {
  const transcript = valueOf(attributes, TRANSCRIPT_ID);
  // The space keeps a transcript from a gene of the same id.
  const own = transcript === undefined ? undefined : features.find(contig, ` ${transcript}`);
  if (own?.parent) return own;
  const gene = features.find(contig, valueOf(attributes, GENE_ID) ?? transcript);
  const name = gene.name ? undefined : (valueOf(attributes, GENE_NAME) ?? valueOf(attributes, GENE));
  if (name) gene.name = detached(name);
  if (own) own.parent = gene;
  return own ?? gene;
}

/** The parent of a part, and otherwise the line's own feature. Of several parents it takes the first. */
function ownerInGff3(features: Features, contig: string, attributes: string, isPart: boolean): Feature {
  const parentId = valueOf(attributes, PARENT);
  const parent = parentId === undefined ? undefined : features.find(contig, parentId);
  if (parent && isPart) return parent;
  const own = features.find(contig, valueOf(attributes, ID));
  own.parent = parent;
  const name = parent ? undefined : NAMES.map((key) => valueOf(attributes, key)).find(Boolean);
  if (name) own.name = detached(unescape(name));
  return own;
}

/** What is wrong with a line, if anything. */
function addLine(features: Features, line: string): string | undefined {
  const match = FIELDS.exec(line);
  if (!match) return 'does not have the nine fields of GFF, divided by tabs';
  const [fields, contig, type, first, last, sign] = match;
  const part = PART_TYPES.get(type);
  if (!part && !GENE_TYPES.test(type)) return undefined;
  const [start, end] = [Number(first) - 1, Number(last)];
  if (!(Number.isInteger(start) && Number.isInteger(end) && start >= 0 && end > start && end < OPEN_END))
    return `runs from "${first.slice(0, 40)}" to "${last.slice(0, 40)}", and a feature runs from a position of at least 1 to one that is no lower`;
  const attributes = line.slice(fields.length);
  const owner = IS_GTF.test(attributes)
    ? ownerInGtf(features, contig, attributes)
    : ownerInGff3(features, contig, attributes, part !== undefined);
  features.extend(owner, start, end, sign === '-' ? -1 : Number(sign === '+'));
  if (part) features.addPart(contig, owner, part, start, end);
  return undefined;
}

export async function readGff(probe: Probe, features: Features, job: Job): Promise<void> {
  let number = 0;
  for await (const lines of linesOf(probe, job)) {
    for (const line of lines) {
      number++;
      if (SEQUENCES.test(line)) return;
      const problem = ASIDE.test(line) ? undefined : addLine(features, line.trim());
      if (problem)
        throw new InputError(
          `Line ${formatCount(number)} of ${probe.name} ${problem}.`,
          'Correct it, or download the file again.',
        );
    }
  }
}
