// Labels the sites of one contig from its truth.
import type { SequenceFile } from '../../../../formats/fasta/sequenceIndex.ts';
import type { Region } from '../../../../formats/sam/region.ts';
import { defineTask } from '../../../../runtime/task.ts';
import { covers, type Mask, maskOf, touches } from '../../source/mask.ts';
import { type ContigBases, contigBasesOf } from '../alleles/contigBases.ts';
import { allelesOf, anchorOf, isComplex, reachOf, type Site } from '../alleles/edit.ts';
import { NEAR } from '../alleles/spelling.ts';
import { NO_LABEL } from '../columns.ts';
import { matchCluster } from './cluster.ts';
import { copiesOf, isOpen, type TruthLine } from './copies.ts';

interface Span {
  start: number;
  end: number;
}

/** From the leftmost anchor of a site's edits to where the last of them can reach. */
function spanOf(site: Site, reference: ContigBases): Span {
  let [start, end] = [Infinity, 1];
  for (const edits of allelesOf(site, reference)) {
    start = Math.min(start, Math.max(0, anchorOf(edits[0])));
    end = Math.max(end, reachOf(edits[edits.length - 1], reference));
  }
  return start < end ? { start, end } : { start: site.position, end: site.position + site.ref.length };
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
  return { position: position[row], ref: ref[row], alts: alt[row].length === 1 ? [alt[row]] : alt[row].split(',') };
}

export const matchTruth = defineTask('loci.truth', (matching: Matching, job): Labelled => {
  const { region, confident, sites, truth } = matching;
  const { contig } = region;
  const reference = contigBasesOf(matching.reference)(contig);
  const lineAt = (row: number): TruthLine =>
    Object.assign(siteAt(truth, row), { end: truth.end[row], genotype: truth.genotype[row] });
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
