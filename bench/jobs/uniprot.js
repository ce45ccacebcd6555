import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { root } from '../../scripts/shell.js';

/** Where Debian's mmseqs2-examples puts its 20,000 UniProt proteins. */
const PROTEINS = process.env.ALIQUOT_UNIPROT ?? '/usr/share/doc/mmseqs2/example-data/DB.fasta.gz';

/** @param {import('../bench.js').Bench} bench */
export default function uniprot(bench) {
  const proteins = bench.existing(PROTEINS);
  const flags = ['--method', 'similarity', '--threshold', 0.3, '--out', join(bench.scratch, 'split.csv')];
  if (bench.growth) {
    // The search is quadratic, so twice the proteins are already four times the work.
    const doubled = bench.data('proteins-40000.fasta', 'numbered_proteins.py', proteins, '--and-reversed');
    bench.report({ job: '40,000 proteins at 30%', ours: bench.aliquot('split', doubled, ...flags) });
    return;
  }
  const mmseqs = bench.program('mmseqs');
  const fasta = bench.data('proteins-20000.fasta', 'numbered_proteins.py', proteins);
  const ours = bench.aliquot('split', fasta, ...flags);
  const hits = join(bench.scratch, 'hits.m8');
  const theirs = bench.time(mmseqs, 'easy-search', fasta, fasta, hits, join(bench.scratch, 'mmseqs'), '-v', 1);

  const probe = join(bench.scratch, 'recall.mjs');
  buildSync({
    entryPoints: [join(root, 'bench/probes/recall.ts')],
    outfile: probe,
    bundle: true,
    platform: 'node',
    format: 'esm',
  });
  const note = bench.time(process.execPath, probe, fasta, hits).stdout.trim();
  bench.report({
    job: '20,000 UniProt proteins at 30%',
    ours,
    peer: 'mmseqs easy-search',
    theirs,
    target: '2×, finding 98%',
    note,
  });
}
