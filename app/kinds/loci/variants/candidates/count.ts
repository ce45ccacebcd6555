// The sites of some regions at which enough reads differ from the reference.
import type { SequenceFile } from '../../../../formats/fasta/sequenceIndex.ts';
import { consumesReference, SKIP } from '../../../../formats/sam/cigar.ts';
import type { BamRecord } from '../../../../formats/sam/record.ts';
import type { Region } from '../../../../formats/sam/region.ts';
import { defineTask } from '../../../../runtime/task.ts';
import type { ReadTrack } from '../../reads/track.ts';
import { visitReads } from '../../reads/visit.ts';
import { type ContigBases, contigBasesOf } from '../alleles/contigBases.ts';
import { anchorOf, applied, type Edit, isIndel, keyOf } from '../alleles/edit.ts';
import { readEdits } from '../alleles/readEdits.ts';
import type { Thresholds } from '../options.ts';

export interface Candidate {
  contig: number;
  position: number;
  ref: string;
  /** The commonest first. */
  alt: string;
  depth: number;
  /** Of the first ALT. */
  altReads: number;
}

interface Seen extends Edit {
  reads: number;
}

const BASES = 'ACGT';

/** What the reads show in one region. An allele belongs to the region that holds its anchor. */
class Tally {
  /** The bases of the reads, and how many of them are not the reference's. */
  bases = 0;
  mismatches = 0;
  /** How the depth changes at each position. */
  private readonly steps: Int32Array;
  private readonly snps: Uint32Array;
  private readonly indels = new Map<string, Seen>();

  constructor(
    private readonly region: Region,
    private readonly reference: ContigBases,
    private readonly thresholds: Thresholds,
  ) {
    this.steps = new Int32Array(region.end - region.start + 1);
    this.snps = new Uint32Array(BASES.length * (region.end - region.start));
  }

  add(read: BamRecord): void {
    const { start, end } = this.region;
    this.cover(read);
    // Two indels of one repeat can have the same left-aligned form.
    let own: Set<string> | undefined;
    for (const edit of readEdits(read, this.reference, start, read.end, this.thresholds.minBaseQuality)) {
      const anchor = anchorOf(edit);
      if (anchor < start || anchor >= end) continue;
      if (!isIndel(edit)) {
        this.snps[BASES.length * (anchor - start) + BASES.indexOf(edit.bases)]++;
        this.mismatches++;
        continue;
      }
      const key = keyOf(edit);
      if (own?.has(key)) continue;
      (own ??= new Set()).add(key);
      const seen = this.indels.get(key);
      if (seen) seen.reads++;
      else this.indels.set(key, { ...edit, reads: 1 });
    }
  }

  candidates(): Candidate[] {
    const { contig, start } = this.region;
    const { minAltReads, minSnpFraction, minIndelFraction } = this.thresholds;
    const { steps: depths, snps } = this;
    for (let at = 1; at < depths.length; at++) depths[at] += depths[at - 1];

    const sites = new Map<number, Seen[]>();
    const offer = (seen: Seen, minFraction: number): void => {
      const position = anchorOf(seen);
      if (seen.reads / depths[position - start] >= minFraction)
        sites.set(position, [...(sites.get(position) ?? []), seen]);
    };
    for (let at = 0; at < snps.length; at++) {
      if (snps[at] < minAltReads) continue;
      const position = start + Math.floor(at / BASES.length);
      offer({ start: position, end: position + 1, bases: BASES[at % BASES.length], reads: snps[at] }, minSnpFraction);
    }
    for (const seen of this.indels.values()) if (seen.reads >= minAltReads) offer(seen, minIndelFraction);

    return [...sites]
      .sort(([a], [b]) => a - b)
      .map(([position, alleles]) => {
        const end = alleles.reduce((most, edit) => Math.max(most, edit.end), 0);
        const alts = alleles
          .map((edit) => ({ text: applied([edit], position, end, this.reference), reads: edit.reads }))
          .sort((a, b) => b.reads - a.reads || (a.text < b.text ? -1 : 1));
        const [ref, alt] = [this.reference.text(position, end), alts.map(({ text }) => text).join()];
        return { contig, position, ref, alt, depth: depths[position - start], altReads: alts[0].reads };
      });
  }

  /** A deletion counts for depth, and an intron does not. */
  private cover(read: BamRecord): void {
    const { start, end } = this.region;
    let position = read.start;
    for (const operation of read.cigar()) {
      if (!consumesReference(operation)) continue;
      const first = Math.max(position, start);
      position += operation >>> 4;
      const last = Math.min(position, end);
      if ((operation & 15) === SKIP || first >= last) continue;
      this.steps[first - start]++;
      this.steps[last - start]--;
      this.bases += last - first;
    }
  }
}

export interface Search {
  reference: SequenceFile;
  /** Their reads are pooled. */
  tracks: ReadTrack[];
  regions: Region[];
  thresholds: Thresholds;
}

export interface Counted {
  candidates: Candidate[];
  bases: number;
  mismatches: number;
}

export const countCandidates = defineTask(
  'loci.candidates',
  async ({ reference, tracks, regions, thresholds }: Search, job): Promise<Counted> => {
    const basesOf = contigBasesOf(reference);
    const tallies: (Tally | undefined)[] = [];
    for (const track of tracks) {
      await visitReads(track, regions, job, (read, i) =>
        (tallies[i] ??= new Tally(regions[i], basesOf(regions[i].contig), thresholds)).add(read),
      );
    }
    const filled = tallies.filter((tally) => tally !== undefined);
    return {
      candidates: filled.flatMap((tally) => tally.candidates()),
      bases: filled.reduce((sum, { bases }) => sum + bases, 0),
      mismatches: filled.reduce((sum, { mismatches }) => sum + mismatches, 0),
    };
  },
);
