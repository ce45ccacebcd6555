import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { launchWindow } from '../../scripts/window.js';
import { Unavailable } from '../bench.js';

const PLACES = ['chr2:100,000,001-100,002,000', 'chr17:40,000,001-40,050,000', 'chrX:90,000,001-90,002,000'];

/** Runs in the page. */
function showsReads() {
  const readout = document.querySelector('[data-testid=pileup-readout]')?.textContent ?? '';
  return /^[1-9][\d,]* reads? in view/.test(readout);
}

/**
 * Opens a file from the start screen with an empty cache, and goes to some places in it.
 * @param {string} path
 * @param {string} scratch an empty folder
 */
export async function browse(path, scratch) {
  const [hook, peak] = [join(scratch, 'peak.cjs'), join(scratch, 'peak')];
  const record = `require('fs').writeFileSync(${JSON.stringify(peak)}, String(process.resourceUsage().maxRSS))`;
  writeFileSync(hook, `if (require('worker_threads').isMainThread) setInterval(() => ${record}, 100).unref();`);
  const env = { ALIQUOT_CACHE: scratch, ALIQUOT_CONFIG: scratch, NODE_OPTIONS: `--require ${JSON.stringify(hook)}` };
  const window = await launchWindow(dirname(path), env);
  if (!window) throw new Unavailable('no Chromium was found');
  const { page, idle } = window;

  /** @param {import('@playwright/test').Locator} field @param {string} text */
  async function secondsAfter(field, text) {
    await field.fill(text);
    await idle(page);
    const start = performance.now();
    await page.keyboard.press('Enter');
    await page.waitForFunction(showsReads, undefined, { polling: 20 });
    const seconds = (performance.now() - start) / 1000;
    await idle(page);
    return seconds;
  }

  try {
    await page.getByRole('button', { name: 'Open…' }).click();
    const seconds = await secondsAfter(page.getByLabel('Name or path'), path);
    const jumps = [];
    for (const place of PLACES) jumps.push(await secondsAfter(page.getByLabel('Locus'), place));
    const heapBytes = Number(await page.evaluate('performance.memory.totalJSHeapSize'));
    await page.waitForTimeout(150);
    return { seconds, peakBytes: 1024 * Number(readFileSync(peak, 'utf8')), jump: Math.max(...jumps), heapBytes };
  } finally {
    await window.close();
  }
}

/** @param {import('../bench.js').Bench} bench */
function compareReaders(bench) {
  const comparisons = [
    {
      job: '40 views of 30 kb at 30×, through the index',
      peer: '@gmod/bam BamFile',
      input: ['bam', bench.data('reads-2M.bam', 'reads.py', 2e6)],
      damage: 'copies with one wrong bit',
    },
    {
      job: 'the reference under 100,000 reads, through the .fai',
      peer: '@gmod/indexedfasta',
      input: ['fasta', bench.data('genome-20.fa', 'chromosome.py', 1, 20_000_000)],
      damage: 'copies with a stale .fai',
    },
  ];
  for (const { job, peer, input, damage } of comparisons) {
    // Ours runs first, and so writes the .fai.
    const [ours, theirs] = ['ours', 'gmod'].map((whose) =>
      JSON.parse(bench.probe('regions', input[0], whose, input[1], bench.scratch)),
    );
    if (ours.digest !== theirs.digest) throw new Error(`${peer} gives other data.`);
    const note = `CPU time. Of ${ours.copies} ${damage}, misread with no error: ${ours.misread} and ${theirs.misread}`;
    bench.report({ job, ours, peer, theirs, note });
  }
}

/** @param {import('../bench.js').Bench} bench */
export default async function (bench) {
  if (bench.growth) return;
  compareReaders(bench);
  const { jump, heapBytes, ...ours } = await browse(bench.data('genome-310M.bam', 'genome.py', 310e6), bench.scratch);
  bench.report({
    job: 'first pileup of 310M indexed reads, in Chromium',
    ours,
    target: '2 s, 400 MB',
    note: `memory of aliquot serve, beside ${Math.round(heapBytes / 1e6)} MB of heap in the page; the slowest of ${PLACES.length} jumps took ${jump.toFixed(2)} s`,
  });
}
