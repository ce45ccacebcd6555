import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../../scripts/shell.js';

const CONTIGS = 24;
const BASES_A_PEAK = 20_000;

/**
 * @param {import('../bench.js').Bench} bench
 * @param {number} peaks by default a tenth of a human experiment's
 */
export default function (bench, peaks = 15_000) {
  if (bench.growth) return;
  const length = (peaks * BASES_A_PEAK) / CONTIGS;
  const fasta = bench.data(`atac-${peaks}.fa`, 'chromosome.py', CONTIGS, length);
  const bam = bench.data(`atac-${peaks}.bam`, 'atac.py', CONTIGS, length);
  const [few, many] = ['peaks', 'more'].map((name) => join(dirname(bam), `${name}.narrowPeak`));
  const [out, arrays] = ['bundle', 'arrays'].map((name) => join(bench.scratch, name));
  const shape = ['--length', 2114, '--track-length', 1000, '--dtype', 'uint8', '--count', 'cuts'];
  const flags = ['--reference', fasta, '--tracks', bam, ...shape, '--out', out];
  // This leaves a .fai for both sides.
  bench.aliquot('inspect', fasta);

  const job = `${peaks.toLocaleString('en-US')} profiles of Tn5 cuts from a BAM`;
  const ours = bench.aliquot('export', few, ...flags);
  /** @type {(peer: string, theirs: import('../bench.js').Measurement) => void} */
  const compare = (peer, theirs) => {
    bench.peer('same_profiles.py', out, arrays);
    rmSync(arrays, { recursive: true });
    bench.report({ job, ours, peer, theirs, target: '3×', note: 'equal tensors; the peer computes no checksums' });
  };
  const files = [few, fasta, bam, arrays];
  // With PyTorch they take gigabytes, so they have an environment of their own.
  const python = process.env.TANGERMEME_PYTHON;
  const script = join(root, 'bench/peers/profiles_tangermeme.py');
  if (python) compare('bam2bw and tangermeme', bench.time(python, script, ...files));
  else
    bench.report({
      job,
      peer: 'bam2bw and tangermeme',
      note: 'skipped: set TANGERMEME_PYTHON to a Python that has both',
    });
  compare('pysam and NumPy, a fetch for each peak', bench.peer('profiles_pysam.py', ...files, 1));
  compare('the same in two processes', bench.peer('profiles_pysam.py', ...files, 2));
  const count = bench.time(bench.pythonPath, '-c', 'import pysam, sys; pysam.view("-c", "-@2", sys.argv[1])', bam);
  bench.report({ job, ours, peer: 'samtools view -c, on two threads', theirs: count, note: 'the floor' });

  const inSteps = join(bench.scratch, 'in-steps');
  const sources = [few, fasta, bam].flatMap((path) => ['--source', path]);
  const tasks = ['search', 'encode'].flatMap((step) => [0, 1].map((task) => [step, '--task', task]));
  for (const step of [['plan', '--tasks', 2], ...tasks, ['finish']]) {
    bench.aliquotAgain('run', out, ...sources, '--out', inSteps, '--step', ...step);
  }
  // The manifest holds the checksum of every other file.
  const [one, other] = [out, inSteps].map((bundle) => readFileSync(join(bundle, 'manifest.json')));
  if (!one.equals(other)) throw new Error('The cluster steps wrote other bytes.');
  rmSync(out, { recursive: true });
  bench.report({ job, note: 'two cluster tasks give the same bytes' });
  bench.report({ job: 'ten times the loci', ours: bench.aliquot('export', many, ...flags), target: 'no more memory' });
}
