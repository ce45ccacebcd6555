import { dirname, join } from 'node:path';
import { launchWindow } from '../../scripts/window.js';
import { Unavailable } from '../bench.js';

/** Each runs in the page, and is true once the explorer shows the file's own data. */
export const pictures = {
  reads() {
    const canvas = document.querySelector('canvas[aria-label^=Coverage]');
    if (!(canvas instanceof HTMLCanvasElement) || canvas.width === 0) return false;
    const footOfDepth = canvas.getContext('2d')?.getImageData(0, Math.floor(0.75 * canvas.height), canvas.width, 1);
    return footOfDepth?.data.some(Boolean);
  },
  sequences: () => document.querySelector('[role=tabpanel] [role=gridcell] .truncate') !== null,
  cells: () => document.querySelector('canvas[data-painted]') !== null,
  molecules: () => document.querySelector('[role=gridcell] img') !== null,
};

/**
 * Opens a file from the start screen with an empty cache, then scrolls or zooms, drags the sizes and selects a split.
 * @param {string} path
 * @param {() => unknown} isDrawn
 * @param {string} scratch an empty folder for the cache and the settings
 */
export async function measure(path, isDrawn, scratch) {
  const window = await launchWindow(dirname(path), { ALIQUOT_CACHE: scratch, ALIQUOT_CONFIG: scratch });
  if (!window) throw new Unavailable('no Chromium was found');
  const { page, idle, panel } = window;
  try {
    await page.getByRole('button', { name: 'Open…' }).click();
    await page.getByLabel('Name or path').fill(path);
    await idle(page);
    const start = performance.now();
    await page.keyboard.press('Enter');
    await page.waitForFunction(isDrawn, undefined, { polling: 20 });
    const seconds = (performance.now() - start) / 1000;
    await panel(page, 'Sizes').getByRole('img').waitFor();
    await idle(page);

    const blocks = await page.evaluateHandle(() => {
      const durations = [0];
      const observer = new PerformanceObserver((list) => durations.push(...list.getEntries().map((e) => e.duration)));
      observer.observe({ type: 'longtask' });
      return durations;
    });
    // Positions are found first: looking for an element runs in the page, and would count as a block.
    const targets = [
      page.getByRole('slider', { name: 'End of train' }),
      panel(page, 'Sizes').getByRole('button', { name: 'test' }),
    ];
    const [thumb, split] = await Promise.all(targets.map((target) => target.boundingBox()));
    if (!thumb || !split) throw new Error('The split panel is not shown.');
    await blocks.evaluate((durations) => durations.splice(1));

    await page.mouse.click(split.x + 20, split.y + 8);
    await page.mouse.move(560, 330);
    for (const delta of [400, 400, 400, -400, -400, -400, -400, -400]) await page.mouse.wheel(0, delta);
    await idle(page);
    await page.mouse.move(thumb.x + 5, thumb.y + 5);
    await page.mouse.down();
    await page.mouse.move(thumb.x - 60, thumb.y + 5, { steps: 12 });
    await page.mouse.up();
    await idle(page);
    return { seconds, longestBlock: Math.max(...(await blocks.jsonValue())) };
  } finally {
    await window.close();
  }
}

/** @param {import('../bench.js').Bench} bench */
export default async function (bench) {
  if (bench.growth) return;
  const files = [
    { name: '2M indexed reads', isDrawn: pictures.reads, path: () => bench.data('reads-2M.bam', 'reads.py', 2e6) },
    {
      name: 'a 250 Mb chromosome',
      isDrawn: pictures.sequences,
      path: () => bench.data('genome-250.fa', 'chromosome.py', 1, 250_000_000),
    },
    { name: '1M cells', isDrawn: pictures.cells, path: () => bench.data('cells-sparse-1M.h5ad', 'cells.py', 1e6, 20) },
    { name: 'HIV', isDrawn: pictures.molecules, path: () => bench.corpus('molecules/HIV.csv') },
  ];
  for (const { name, isDrawn, path } of files) {
    const { seconds, longestBlock } = await measure(path(), isDrawn, join(bench.scratch, name));
    // The browser reports only tasks of 50 ms or more.
    const block = longestBlock > 0 ? `${Math.round(longestBlock)} ms` : 'under 50 ms';
    bench.report({
      job: `first picture of ${name}, in Chromium with software WebGL`,
      ours: { seconds },
      target: '2 s; no block over 100 ms',
      note: `longest block of the window's thread: ${block}`,
    });
  }
}
