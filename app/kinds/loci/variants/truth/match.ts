// Labels the sites of one contig from its truth.
import type { SequenceFile } from '../../../../formats/fasta/sequenceIndex.ts';
import type { Region } from '../../../../formats/sam/region.ts';
import { defineTask } from '../../../../runtime/task.ts';
import { covers, type Mask, maskOf, touches } from '../../source/mask.ts';
import { type ContigBases, contigBasesOf } from '../alleles/contigBases.ts';
import { allelesOf, anchorOf, type Edit, isComplex, keyOf, reachOf, type Site } from '../alleles/edit.ts';
import { NEAR } from '../alleles/spelling.ts';
import { NO_LABEL } from '../columns.ts';
import { copiesOf, type Copy, isOpen, isPhaseKnown, respelt, type TruthLine } from './copies.ts';

interface Span {
  start: number;
  end: number;
}

/** From the leftmost anchor of a site's edits to where the last of them can reach. */
function spanOf(site: Site, reference: ContigBases): Span {
  const edits = allelesOf(site, reference).flat();
  if (edits.length === 0) return { start: site.position, end: site.position + site.ref.length };
  return {
    start: edits.reduce((least, edit) => Math.min(least, Math.max(0, anchorOf(edit))), Infinity),
    end: edits.reduce((most, edit) => Math.max(most, reachOf(edit, reference)), 1),
  };
}

/** The numbers of spans, in runs that overlap. */
function* clustersOf(starts: Float64Array, ends: Float64Array): Generator<number[]> {
  let cluster: number[] = [];
  let end = -Infinity;
  for (const item of new Uint32Array(starts.length).map((_, i) => i).sort((a, b) => starts[a] - starts[b] || a - b)) {
    if (starts[item] >= end && cluster.length > 0) {
      yield cluster;
      cluster = [];
    }
    cluster.push(item);
    end = Math.max(end, ends[item]);
  }
  if (cluster.length > 0) yield cluster;
}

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

interface Matched {
  /** For each site. A label that is not sure stands only if nothing nearby is open. */
  labels: { count: number; isSure: boolean }[];
  /** What no site has. */
  unused: Copy[];
}

function matchCluster(sites: Site[], lines: TruthLine[], reference: ContigBases): Matched {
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

/** Sites, a column for each field. */
export interface SiteColumns {
  position: Uint32Array;
  ref: string[];
  alt: string[];
}

export interface Matching {
  reference: SequenceFile;
  /** The part of the contig that was searched. */
  region: Region;
  confident?: Mask;
  sites: SiteColumns;
  truth: SiteColumns & { end: Uint32Array; genotype: string[] };
}

export interface Labelled {
  labels: Int8Array;
  /** How many true variants lie in the region, and in the confident ones. */
  variants: number;
  /** The positions of those that have an allele which no site has. */
  missed: number[];
}

function siteAt({ position, ref, alt }: SiteColumns, row: number): Site {
  return { position: position[row], ref: ref[row], alts: alt[row].split(',') };
}

export const matchTruth = defineTask('loci.truth', (matching: Matching, job): Labelled => {
  const { region, confident, sites, truth } = matching;
  const { contig } = region;
  const reference = contigBasesOf(matching.reference)(contig);
  const lineAt = (row: number): TruthLine => ({
    ...siteAt(truth, row),
    end: truth.end[row],
    genotype: truth.genotype[row],
  });
  const isCounted = ({ ref }: Site, start: number): boolean =>
    start >= region.start && start < region.end && (!confident || covers(confident, contig, start, start + ref.length));

  // Sites and then lines are numbered together.
  const siteCount = sites.position.length;
  const [starts, ends] = [0, 1].map(() => new Float64Array(siteCount + truth.position.length));
  const open: Region[] = [];
  for (let item = 0; item < starts.length; item++) {
    job.check();
    const line = item < siteCount ? undefined : lineAt(item - siteCount);
    const { start, end } = spanOf(line ?? siteAt(sites, item), reference);
    [starts[item], ends[item]] = line ? [start - NEAR, end + NEAR] : [start, end];
    if (line && isOpen(line)) open.push({ contig, start, end: Math.max(end, line.end) });
  }

  const labels = new Int8Array(siteCount);
  const sure = new Uint8Array(siteCount);
  const missed: number[] = [];
  let variants = 0;
  for (const cluster of clustersOf(starts, ends)) {
    job.check();
    const rows = cluster.filter((item) => item < siteCount);
    if (rows.length === cluster.length) continue;
    const items = cluster.filter((item) => item >= siteCount);
    const lines = items.map((item) => lineAt(item - siteCount));
    const matched = matchCluster(
      rows.map((row) => siteAt(sites, row)),
      lines,
      reference,
    );
    matched.labels.forEach(({ count, isSure }, i) => ([labels[rows[i]], sure[rows[i]]] = [count, Number(isSure)]));
    // A site may be a piece of a complex allele whose other pieces were not found.
    for (const { edit } of matched.unused) if (isComplex(edit)) open.push({ contig, start: edit.start, end: edit.end });
    const lacking = new Set(matched.unused.map(({ line }) => line));
    lines.forEach((line, i) => {
      if (!isCounted(line, starts[items[i]] + NEAR) || copiesOf(line, reference).length === 0) return;
      variants++;
      if (lacking.has(line)) missed.push(line.position);
    });
  }
  const doubt = maskOf(open);
  for (let row = 0; row < siteCount; row++) {
    if (!sure[row] && touches(doubt, contig, starts[row], ends[row])) labels[row] = NO_LABEL;
  }
  return { labels, variants, missed };
});
