import { dirname, join } from 'node:path';

/** @param {import('../bench.js').Measurement} measurement */
function found({ stdout }) {
  const { records, trueVariants, trueVariantsMissed } = JSON.parse(stdout);
  return `${records} sites; ${trueVariantsMissed} of ${trueVariants} true variants missed`;
}

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  if (bench.growth) return;
  for (const sites of [2000, 20_000]) {
    const bam = bench.data(`sites-${sites}.bam`, 'sites.py', sites);
    const [truth, fasta] = ['vcf', 'fa'].map((ending) => bam.replace(/bam$/, ending));
    const command = ['inspect', bam, '--reference', fasta, '--candidates', '--truth', truth];
    const job = `Candidates in ${sites / 2500} Mb at 30×, labelled`;
    const ours = bench.aliquot(...command);
    bench.report({ job, ours, note: found(ours) });
    bench.report({ job: `${job}, again`, ours: bench.aliquotAgain(...command), note: 'from the cache' });
  }

  const calls = bench.data('calls-5M.vcf.gz', 'calls.py', 5e6);
  const ours = bench.aliquot('inspect', calls, '--reference', join(dirname(calls), 'calls.fa'), '--truth', calls);
  bench.report({ job: 'A VCF of 5M sites with ten INFO fields, labelled from as many', ours, note: found(ours) });
}
