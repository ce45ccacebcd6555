// Compares some sites with the lines of the truth that lie near them.
import type { ContigBases } from '../alleles/contigBases.ts';
import { allelesOf, anchorOf, type Edit, keyOf, type Site } from '../alleles/edit.ts';
import { NO_LABEL } from '../columns.ts';
import { copiesOf, type Copy, isOpen, isPhaseKnown, respelt, type TruthLine } from './copies.ts';

/** The truth of a cluster in the terms of its sites. An allele that two lines repeat is there once. */
function truthFor(lines: TruthLine[], edits: Edit[], reference: ContigBases): Copy[] {
  const alleles = lines.flatMap((line) => copiesOf(line, reference));
  const nameOf = (allele: Copy[]): string => `${allele[0].haplotype} ${allele.map(({ edit }) => keyOf(edit)).join()}`;
  const copies = [...new Map(alleles.map((allele) => [nameOf(allele), allele])).values()].flat();
  if (edits.length === 0) return copies;
  const offered = new Map(edits.map((edit) => [keyOf(edit), edit]));
  return [0, 1].flatMap((own) =>
    respelt(
      copies.filter(({ haplotype }) => haplotype === own),
      offered,
      reference,
    ),
  );
}

/** For each haplotype that has all the edits of an allele, their copies. */
function carriersOf(allele: Edit[], byEdit: Map<string, Copy[]>): Copy[][] {
  const [rarest, ...others] = allele.map((edit) => byEdit.get(keyOf(edit)) ?? []).sort((a, b) => a.length - b.length);
  return rarest.flatMap((copy) => {
    const along = others.map(
      (some) =>
        some.find((other) => other.haplotype === copy.haplotype) ?? some.find((other) => !isPhaseKnown(copy, other)),
    );
    return along.every((other) => other !== undefined) ? [[copy, ...along]] : [];
  });
}

function haplotypeCount(copies: Copy[]): number {
  const isSame = (other: Copy): boolean => other.haplotype === copies[0].haplotype && isPhaseKnown(other, copies[0]);
  return copies.length === 0 ? 0 : copies.every(isSame) ? 1 : 2;
}

/** Whether there is one site and one line, which says the same and calls it. Most clusters are so. */
function isTwin([site, ...moreSites]: Site[], [line, ...moreLines]: TruthLine[]): boolean {
  if (site?.position !== line.position || moreSites.length + moreLines.length > 0) return false;
  return site.ref === line.ref && line.alts.every((alt) => site.alts.includes(alt)) && !isOpen(line);
}

interface Matched {
  /** For each site. A label that is not sure stands only if nothing nearby is open. */
  labels: { count: number; isSure: boolean }[];
  /** What no site has. */
  unused: Copy[];
}

export function matchCluster(sites: Site[], lines: TruthLine[], reference: ContigBases): Matched {
  if (isTwin(sites, lines))
    return { labels: [{ count: copiesOf(lines[0], reference).length, isSure: true }], unused: [] };
  const alleles = sites.map((site) => allelesOf(site, reference));
  const copies = truthFor(lines, alleles.flat(2), reference);
  const byEdit = new Map<string, Copy[]>();
  for (const copy of copies) byEdit.set(keyOf(copy.edit), [...(byEdit.get(keyOf(copy.edit)) ?? []), copy]);
  const unused = new Set(copies);
  const labels = alleles.map((own, i) => {
    // A site with no ALT stands for the reference, which a true variant there belies.
    if (
      own.length === 0 &&
      copies.some(({ edit }) => anchorOf(edit) <= sites[i].position && sites[i].position < edit.end)
    ) {
      return { count: NO_LABEL, isSure: true };
    }
    const carriers = own.map((allele) => carriersOf(allele, byEdit));
    for (const copy of carriers.flat(2)) unused.delete(copy);
    const count = haplotypeCount(carriers.flat().map(([copy]) => copy));
    const isCalled = (some: Copy[][]): boolean => some.length > 0 && some.flat().every(({ line }) => !isOpen(line));
    return { count, isSure: count === 2 || (count === 1 && carriers.every(isCalled)) };
  });
  return { labels, unused: [...unused] };
}
