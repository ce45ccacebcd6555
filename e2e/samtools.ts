import { execFileSync } from 'node:child_process';
import { python } from './fixtures.ts';

/** The mapped reads that overlap a region. */
export function samtoolsCount(bam: string, region: string) {
  const script = 'import pysam, sys; print(pysam.view("-c", "-F4", *sys.argv[1:]))';
  return Number(execFileSync(python, ['-c', script, bam, region], { encoding: 'utf8', stdio: 'pipe' }));
}
