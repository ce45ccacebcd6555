// The records of a VCF file, placed on the genome and checked against it.
import { type CategoryColumn, type Column, rowRange, takeRows } from '../../../../dataset/column.ts';
import { joinColumns } from '../../../../dataset/several/columns.ts';
import { Misfits } from '../../../../formats/bed/misfits.ts';
import { plainContig } from '../../../../formats/sam/region.ts';
import type { Records } from '../../../../formats/vcf/batchWriter.ts';
import { batchesOf, type Vcf } from '../../../../formats/vcf/file.ts';
import type { Selection } from '../../../../formats/vcf/segment.ts';
import { InputError } from '../../../../runtime/errors.ts';
import { Growing } from '../../../../runtime/growing.ts';
import type { Job } from '../../../../runtime/job.ts';
import { formatCount } from '../../../../runtime/wording.ts';
import { matchContigs } from '../../source/genome.ts';
import type { Loci } from '../../source/loci.ts';
import { Locator, type Scope } from '../../source/scope.ts';
import { MOST_SITES, wordAt } from '../columns.ts';
import { Annotations } from './annotations.ts';
import { checkRefs } from './refs.ts';

const WORDS = ['ref', 'alt', 'filter', 'genotype'] as const;

export interface Sites extends Record<(typeof WORDS)[number], CategoryColumn> {
  loci: Loci;
  /** The number of each one's line, from 1. */
  lines: Uint32Array;
  annotations: Annotations;
  dropped: Map<number, string>;
  /** How many reference blocks were passed over. */
  blocks: number;
  warnings: string[];
}

/** Finds the place of each record, batch by batch. */
class Placer {
  readonly dropped = new Map<number, string>();
  private readonly locator: Locator;
  private readonly misfits: Misfits;
  private readonly used = new Set<string>();
  private readonly places = [0, 1, 2, 3].map(() => new Growing(Uint32Array));

  constructor(
    private readonly vcf: Vcf,
    private readonly scope: Scope,
    private readonly name: string,
  ) {
    this.locator = new Locator(scope, name);
    this.misfits = new Misfits(name, 'site');
  }

  /** Gives the rows that lie in the scope. */
  add({ contig, start, end, line }: Records): Uint32Array {
    const [contigs, starts, ends, lines] = this.places;
    return rowRange(0, contig.codes.length).filter((row) => {
      const place = this.locator.locate(wordAt(contig, row), start.values[row], end.values[row]);
      if (place === undefined) return false;
      if (contigs.length === MOST_SITES) {
        throw new InputError(`${this.name} has more than 16 million sites, which is the limit.`, 'Use --contigs.');
      }
      const fits = typeof place === 'number';
      if (!fits) {
        this.misfits.add(place, line.values[row]);
        this.dropped.set(contigs.length, `line ${formatCount(line.values[row])} of ${this.name} ${place.problem}`);
      }
      this.used.add(wordAt(contig, row));
      contigs.push(fits ? place : -1);
      starts.push(fits ? start.values[row] : 0);
      ends.push(fits ? end.values[row] : 0);
      lines.push(line.values[row]);
      return true;
    });
  }

  finish(): Pick<Sites, 'loci' | 'lines' | 'warnings'> {
    const [numbers, start, end, lines] = this.places.map((values) => values.finish());
    const contig = new Int32Array(numbers.buffer);
    // A header often lists the contigs of a whole genome, or of an earlier step. Only those with sites must agree.
    const declared = Array.from(this.used, (name) => ({ name, length: this.vcf.header.lengths.get(name) }));
    const { ours, warnings } = matchContigs(this.scope.genome, declared, this.name);
    const other = new Set(declared.flatMap(({ name }, i) => (ours[i] < 0 ? this.locator.indexOf(name) : [])));
    for (const known of ours) other.delete(known);
    contig.forEach((own, row) => own >= 0 && other.has(own) && this.dropped.set(row, 'lies on other mitochondria'));
    return {
      loci: { contig, start, end, centre: start, minus: new Uint8Array(new SharedArrayBuffer(contig.length)) },
      lines,
      warnings: [...warnings, ...this.misfits.judge(contig.length)],
    };
  }
}

export async function readSites(vcf: Vcf, name: string, scope: Scope, selection: Selection, job: Job): Promise<Sites> {
  const { genome, regions } = scope;
  const contigs = regions && new Set(regions.map(({ contig }) => plainContig(genome.contigs[contig].name)));
  const placer = new Placer(vcf, scope, name);
  const annotations = new Annotations(selection.annotations ?? []);
  const pieces = WORDS.map((): { length: number; column: Column }[] => []);
  let blocks = 0;
  for await (const batch of batchesOf(vcf, { ...selection, contigs }, job)) {
    const rows = placer.add(batch.records);
    blocks += batch.blocks;
    if (rows.length === 0) continue;
    WORDS.forEach((key, i) => pieces[i].push({ length: rows.length, column: takeRows(batch.records[key], rows) }));
    annotations.add(rows.length, new Map(Array.from(batch.annotations, ([key, all]) => [key, takeRows(all, rows)])));
  }
  const [ref, alt, filter, genotype] = pieces.map((some) => joinColumns('category', some.splice(0)) as CategoryColumn);
  const { loci, lines, warnings } = placer.finish();
  const { dropped } = placer;
  warnings.push(...(await checkRefs({ name, loci, ref, dropped }, genome, job)));
  return { loci, lines, ref, alt, filter, genotype, annotations, dropped, blocks, warnings };
}
