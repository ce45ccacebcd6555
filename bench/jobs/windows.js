import { rmSync } from 'node:fs';
import { join } from 'node:path';

const WINDOW = 1000;

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  const megabases = 250 * bench.scale;
  const fasta = bench.data(`genome-${megabases}.fa`, 'chromosome.py', bench.scale, 250_000_000);
  const job = `a ${megabases.toLocaleString('en-US')} Mb FASTA to uint8 one-hot windows of 1,000`;
  const out = join(bench.scratch, 'bundle');

  // Both sides index the file, and both split the windows at random.
  rmSync(`${fasta}.fai`, { force: true });
  const ours = bench.aliquot('export', fasta, '--window', WINDOW, '--dtype', 'uint8', '--out', out);
  rmSync(out, { recursive: true });
  if (bench.growth) return bench.report({ job, ours });

  const theirs = bench.peer('windows.py', fasta, join(bench.scratch, 'peer'), WINDOW);
  const { train, valid, test } = JSON.parse(ours.stdout).sizes;
  if (train + valid + test !== Number(theirs.stdout)) throw new Error('The peer made another number of windows.');
  bench.report({ job, ours, peer: 'pyfaidx and NumPy', theirs, target: '2×', note: 'the peer computes no checksums' });
}
