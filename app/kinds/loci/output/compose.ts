// Lines for the loci that stand on none: tiles, background and candidates.
import { valueAt } from '../../../dataset/column.ts';
import type { LocusDataset } from '../dataset.ts';

/** With `asPeaks`, in narrowPeak's ten fields, which is how profile models take their background. */
export function* bedLines({ genome, loci }: LocusDataset, rows: Uint32Array, asPeaks: boolean): Generator<string> {
  for (const row of rows) {
    const [start, end] = [loci.start[row], loci.end[row]];
    const more = asPeaks ? ['.', 0, loci.minus[row] ? '-' : '.', 0, -1, -1, loci.centre[row] - start] : [];
    yield [genome.contigs[loci.contig[row]].name, start, end, ...more].join('\t');
  }
}

/** The label says how many alternative alleles a site has and not which, so it is no genotype of a sample. */
export function* vcfLines(dataset: LocusDataset, rows: Uint32Array): Generator<string> {
  const { genome, loci, own } = dataset;
  const label = own.get('genotype');
  yield '##fileformat=VCFv4.2';
  for (const { name, length } of genome.contigs) yield `##contig=<ID=${name},length=${length}>`;
  if (label) yield '##INFO=<ID=TRUTH,Number=1,Type=Integer,Description="Alternative alleles in the truth set">';
  yield ['#CHROM', 'POS', 'ID', 'REF', 'ALT', 'QUAL', 'FILTER', 'INFO'].join('\t');
  for (const [i, { position, ref, alts }] of (dataset.sitesOf(rows) ?? []).entries()) {
    const truth = label ? valueAt(label, rows[i]) : null;
    const info = truth === null ? '.' : `TRUTH=${truth}`;
    yield [genome.contigs[loci.contig[rows[i]]].name, position + 1, '.', ref, alts.join(','), '.', '.', info].join(
      '\t',
    );
  }
}
