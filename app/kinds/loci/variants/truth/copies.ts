// The truth as what it puts on each of the two copies of a chromosome.
import { callsOf, isPhased, isSpelt, SPANNING } from '../../../../formats/vcf/alleles.ts';
import type { ContigBases } from '../alleles/contigBases.ts';
import { type Edit, editsOf, isComplex, keyOf, leftAligned, type Site } from '../alleles/edit.ts';
import { NEAR, spell } from '../alleles/spelling.ts';

/** With more around an edit, only the nearest are tried together with it. */
const MOST_NEIGHBOURS = 4;

export interface TruthLine extends Site {
  /** Past REF for a symbolic allele or a block. */
  end: number;
  /** "." if it must not be believed. */
  genotype: string;
}

/** One edit on one haplotype. */
export interface Copy {
  /** Left-aligned, and where its line has it. */
  edit: Edit;
  written: Edit;
  line: TruthLine;
  /** 0 or 1. Between lines it says something only if both are phased. */
  haplotype: number;
}

/** Whether a line leaves open how many alternative alleles there are. */
export function isOpen({ genotype, alts }: TruthLine): boolean {
  const calls = callsOf(genotype);
  const isKnown = (call: number): boolean => call === 0 || alts[call - 1] === SPANNING || isSpelt(alts[call - 1] ?? '');
  return calls.length > 2 || !calls.every(isKnown);
}

/** Those of each ALT that is called, once for each haplotype that has it. */
export function copiesOf(line: TruthLine, reference: ContigBases): Copy[][] {
  const calls = callsOf(line.genotype);
  if (calls.length > 2) return [];
  return calls
    .map((call, haplotype) => {
      const alt = call > 0 ? line.alts[call - 1] : '';
      const edits = isSpelt(alt) ? editsOf(line, alt) : [];
      return edits.map((written) => ({ edit: leftAligned(written, reference), written, line, haplotype }));
    })
    .filter((copies) => copies.length > 0);
}

export function isPhaseKnown(a: Copy, b: Copy): boolean {
  return a.line === b.line || (isPhased(a.line.genotype) && isPhased(b.line.genotype));
}

/** `copy` with each choice of its neighbours that does not overlap, the fewest first. */
function groupsAround(copy: Copy, others: Copy[]): Copy[][] {
  const { start, end } = copy.written;
  const distance = ({ written }: Copy): number => Math.max(written.start - end, start - written.end);
  const near = others.filter((other) => other !== copy && distance(other) <= NEAR);
  const groups = [[copy]];
  for (const other of near.sort((a, b) => distance(a) - distance(b)).slice(0, MOST_NEIGHBOURS)) {
    groups.push(...groups.map((group) => [...group, other]));
  }
  return groups
    .map((group) => group.sort(({ written: a }, { written: b }) => a.start - b.start || a.end - b.end))
    .filter((group) => group.every(({ written }, i) => i === 0 || written.start >= group[i - 1].written.end))
    .sort((a, b) => a.length - b.length);
}

/** Where one haplotype has an edit that the sites lack, puts in its place those of theirs that give the same sequence. */
export function respelt(haplotype: Copy[], offered: Map<string, Edit>, reference: ContigBases): Copy[] {
  let copies = haplotype;
  // A complex edit goes first, since it can be found in no other way.
  const lacking = haplotype.filter(({ edit }) => !offered.has(keyOf(edit)));
  for (const copy of lacking.sort((a, b) => Number(isComplex(b.edit)) - Number(isComplex(a.edit)))) {
    if (!copies.includes(copy)) continue;
    for (const group of groupsAround(copy, copies)) {
      const rest = copies.filter((other) => !group.includes(other));
      const taken = new Set(rest.map(({ edit }) => keyOf(edit)));
      const free = [...offered].flatMap(([key, edit]) => (taken.has(key) ? [] : edit));
      const pieces = spell(
        group.map(({ written }) => written),
        free,
        reference,
      );
      if (!pieces) continue;
      copies = [...rest, ...pieces.map(({ edit, placed }) => ({ ...copy, edit, written: placed }))];
      break;
    }
  }
  return copies;
}
