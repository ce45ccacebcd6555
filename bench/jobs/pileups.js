import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';

const PILEUP_BYTES = 100 * 221 * 7;
const PEERS = {
  pairs: 'pysam and NumPy, a read at a time from its aligned pairs',
  fetch: 'the same tuned, a site at a time',
  sweep: 'the same in one sweep of each contig, in two processes',
};

/**
 * The manifest holds the checksum of every other file.
 * @param {string} bundle
 */
const manifestOf = (bundle) => readFileSync(join(bundle, 'manifest.json'), 'utf8');

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  if (bench.growth) return;
  const [out, inSteps, arrays] = ['bundle', 'in-steps', 'arrays'].map((name) => join(bench.scratch, name));
  const [few, many] = [2000, 20_000].map((sites) => {
    const bam = bench.data(`sites-${sites}.bam`, 'sites.py', sites);
    const [vcf, fasta] = ['vcf', 'fa'].map((ending) => bam.replace(/bam$/, ending));
    const command = ['export', vcf, '--reference', fasta, '--tracks', bam, '--encoding', 'pileup', '--out', out];
    return { sites, files: [vcf, fasta, bam], command, job: `${sites.toLocaleString('en-US')} pileups at 30×` };
  });

  const tenth = bench.aliquot(...few.command);
  const run = ['run', out, ...few.files.flatMap((path) => ['--source', path]), '--out', inSteps];
  const tasks = ['search', 'encode'].flatMap((step) => [0, 1, 2].map((task) => [step, '--task', task]));
  for (const step of [['plan', '--tasks', 3], ...tasks, ['finish']]) bench.aliquotAgain(...run, '--step', ...step);
  if (manifestOf(inSteps) !== manifestOf(out)) throw new Error('The cluster steps wrote other bytes.');
  for (const bundle of [out, inSteps]) rmSync(bundle, { recursive: true });
  bench.report({ job: few.job, ours: tenth, note: 'three cluster tasks give the same bytes' });

  // A few seconds that write gigabytes vary too much for one run to stand for them.
  const runs = [0, 1, 2].map(() => {
    rmSync(out, { recursive: true, force: true });
    return bench.aliquot(...many.command);
  });
  const ours = runs.sort((a, b) => a.seconds - b.seconds)[1];
  for (const [how, peer] of Object.entries(PEERS)) {
    const theirs = bench.peer('pileups.py', ...many.files, arrays, how);
    bench.peer('same_pileups.py', out, arrays);
    rmSync(arrays, { recursive: true });
    const note = 'equal tensors; the peer computes no checksums';
    bench.report({ job: many.job, ours, peer, theirs, target: '20×, no more memory', note });
  }
  rmSync(out, { recursive: true });
  const floor = bench.peer('hash_and_write.py', arrays, many.sites * PILEUP_BYTES);
  bench.report({ job: many.job, ours, peer: 'hashing and writing as many bytes', theirs: floor, note: 'the floor' });
}
