import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  // Its memory is bounded by the genome, and ten times this one is past the limit.
  if (bench.growth) return;
  const fasta = bench.data('paralogues-1000.fa', 'paralogues.py', 1000, 200_000);
  /** @param {string} name */
  const beside = (name) => join(dirname(fasta), name);
  /** @param {string} path */
  const lines = (path) => readFileSync(path, 'utf8').trim().split(/\r?\n/);
  const out = join(bench.scratch, 'split.csv');
  const peaks = ['split', beside('peaks.bed'), '--reference', fasta, '--length', 2114, '--out', out];

  for (const [how, ...flags] of [
    ['by contig', '--test-contigs', 'chr1,chr8', '--valid-contigs', 'chr9,chr10'],
    ['leak-free', '--method', 'leak-free'],
  ]) {
    const ours = bench.aliquot(...peaks, ...flags);
    const [header, ...rows] = lines(out).map((line) => line.split(','));
    const parts = rows.map((row) => row[header.indexOf('split')]);
    const planted = lines(beside('paralogues.tsv')).map((line) => line.split('\t', 2).map((peak) => parts[+peak]));
    const parted = planted.filter(([a, b]) => a !== b && a !== 'dropped' && b !== 'dropped').length;
    const note = `parts ${parted} of ${planted.length} planted paralogues, drops ${JSON.parse(ours.stdout).sizes.dropped}`;
    bench.report({ job: `200,000 peaks of 2,114 bases on a 1 Gb genome with repeats, ${how}`, ours, note });
  }
}
