// Alleles as changes to the reference, in the one form by which those of VCF files and of reads are compared.
import { isSpelt } from '../../../../formats/vcf/alleles.ts';
import type { ContigBases } from './contigBases.ts';

/** A variant as a VCF line gives it, in upper case. */
export interface Site {
  /** POS - 1. */
  position: number;
  ref: string;
  alts: string[];
}

/** Puts `bases` in place of the reference from `start` to `end`. An insertion comes before `start`. */
export interface Edit {
  start: number;
  end: number;
  bases: string;
}

export function isIndel({ start, end, bases }: Edit): boolean {
  return start === end || bases === '';
}

/** Whether it changes both bases and length, so that reads show it in pieces, and not always in the same ones. */
export function isComplex(edit: Edit): boolean {
  return !isIndel(edit) && edit.bases.length !== edit.end - edit.start;
}

/** The POS - 1 that a VCF would give it: that of the base before an indel. */
export function anchorOf(edit: Edit): number {
  return edit.start - Number(isIndel(edit));
}

export function keyOf({ start, end, bases }: Edit): string {
  return `${start}-${end}${bases}`;
}

/** What an ALT changes, in the place where it is written: a SNP for each base if it is as long as REF, or else one edit. */
export function editsOf({ position, ref }: Pick<Site, 'position' | 'ref'>, alt: string): Edit[] {
  if (ref.length === alt.length) {
    const edits = [];
    for (let i = 0; i < alt.length; i++) {
      if (alt[i] !== ref[i]) edits.push({ start: position + i, end: position + i + 1, bases: alt[i] });
    }
    return edits;
  }
  const shorter = Math.min(ref.length, alt.length);
  let [head, tail] = [0, 0];
  while (tail < shorter && ref.at(-1 - tail) === alt.at(-1 - tail)) tail++;
  while (head + tail < shorter && ref[head] === alt[head]) head++;
  return [{ start: position + head, end: position + ref.length - tail, bases: alt.slice(head, alt.length - tail) }];
}

/** The same indel one base to the left (-1) or right (1), if it gives the same sequence there. */
function shifted(edit: Edit, step: -1 | 1, reference: ContigBases): Edit | undefined {
  if (!isIndel(edit)) return undefined;
  const { start, end, bases } = edit;
  const entering = reference.at(step < 0 ? start - 1 : end);
  const leaving = bases.at(step < 0 ? -1 : 0) ?? reference.at(step < 0 ? end - 1 : start);
  if (entering !== leaving || entering === '' || entering === 'N') return undefined;
  const turned = bases && (step < 0 ? entering + bases.slice(0, -1) : bases.slice(1) + entering);
  return { start: start + step, end: end + step, bases: turned };
}

/** Moves an indel as far left as it goes, as `bcftools norm` does. */
export function leftAligned(edit: Edit, reference: ContigBases): Edit {
  for (let next: Edit | undefined = edit; next; next = shifted(next, -1, reference)) edit = next;
  return edit;
}

/** A left-aligned edit in each place where it gives the same sequence, from left to right. */
export function* placementsOf(edit: Edit, reference: ContigBases): Generator<Edit> {
  for (let next: Edit | undefined = edit; next; next = shifted(next, 1, reference)) yield next;
}

/** Where the last placement of a left-aligned edit ends. */
export function reachOf(edit: Edit, reference: ContigBases): number {
  for (let next: Edit | undefined = edit; next; next = shifted(next, 1, reference)) edit = next;
  return edit.end;
}

/** The left-aligned edits of each ALT that is spelt in bases and changes any. */
export function allelesOf(site: Site, reference: ContigBases): Edit[][] {
  return site.alts
    .map((alt) => (isSpelt(alt) ? editsOf(site, alt).map((edit) => leftAligned(edit, reference)) : []))
    .filter((edits) => edits.length > 0);
}

/** The sequence from `start` to `end` once the edits, which ascend and lie inside it, are made. */
export function applied(edits: readonly Edit[], start: number, end: number, reference: ContigBases): string {
  let text = '';
  for (const edit of edits) {
    text += reference.text(start, edit.start) + edit.bases;
    start = edit.end;
  }
  return text + reference.text(start, end);
}
