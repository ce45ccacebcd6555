// The part of a genome that --region or --contigs asks for, and whether a line of a file lies on the genome at all.
import type { Misfit } from '../../../formats/bed/misfits.ts';
import { parseRegion, type Region } from '../../../formats/sam/region.ts';
import { UsageError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';
import type { LocusSource } from '../options.ts';
import { ContigFinder, type Genome } from './genome.ts';

/** Where loci are looked for. It can go into a task. */
export interface Scope {
  genome: Genome;
  /** In the genome's order, within their contigs, and at most one on each. Undefined for the whole genome. */
  regions?: Region[];
}

export function scopeOf(genome: Genome, { region, contigs }: LocusSource): Scope {
  if (!region && !contigs?.length) return { genome };
  if (region && contigs?.length)
    throw new UsageError('--region and --contigs both say where to look.', 'Give one of them.');
  if (!genome.reference) {
    throw new UsageError(
      `${region ? '--region' : '--contigs'} needs --reference.`,
      'Give it, or use --filter contig=NAME.',
    );
  }
  const finder = new ContigFinder(genome, '');
  const spelt = (name: string): string => genome.contigs[finder.indexOf(name)]?.name ?? name;
  const texts = region ? [region.replace(/^[^:]+/, spelt)] : (contigs ?? []).map((name) => `{${spelt(name)}}`);
  const regions = Array.from(new Set(texts), (text) => parseRegion(text, genome.contigs, genome.name));
  for (const one of regions) one.end = Math.min(one.end, genome.contigs[one.contig].length);
  return { genome, regions: regions.sort((a, b) => a.contig - b.contig) };
}

export function regionsIn({ genome, regions }: Scope): Region[] {
  return regions ?? genome.contigs.map(({ length }, contig) => ({ contig, start: 0, end: length }));
}

/** Places the lines of one file. */
export class Locator extends ContigFinder {
  private readonly wanted?: Map<number, Region>;

  constructor({ genome, regions }: Scope, fileName: string) {
    super(genome, fileName);
    this.wanted = regions && new Map(regions.map((region) => [region.contig, region]));
  }

  /** An interval may be empty, or reach past its contig: it is its window that must fit. */
  locate(name: string, start: number, end: number): number | Misfit | undefined {
    const { genome, wanted } = this;
    const contig = this.add(name);
    const region = wanted?.get(contig);
    if (wanted && !(region && start < region.end && Math.max(end, start + 1) > region.start)) return undefined;
    if (contig < 0) {
      const problem = `names "${name.slice(0, 100)}", which is not in ${genome.name}`;
      const remedy = `Its names are like "${genome.contigs[0].name.slice(0, 100)}", and --contigs chooses among them.`;
      return { cause: 'contig', problem, remedy };
    }
    if (end < start)
      return { cause: 'form', problem: 'ends before its start', remedy: 'Give the lower position first.' };
    if (start < 0) return { cause: 'end', problem: `begins before the start of ${name}`, remedy: 'BED counts from 0.' };
    const { length } = genome.contigs[contig];
    if (start < length && end < 2 ** 32) return contig;
    const problem = `lies past the end of ${name}, at ${formatCount(length)}`;
    return { cause: 'end', problem, remedy: 'Check that both files are of one assembly.' };
  }
}
