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

/** @param {Buffer} trace in Chromium's format, where `dur` and `tdur` are microseconds of the clock and of the thread */
function longestTask(trace) {
  /** @type {{ name: string, pid: number, tid: number, dur?: number, tdur?: number, args?: { name?: string } }[]} */
  const events = JSON.parse(trace.toString()).traceEvents;
  const threads = events.filter(({ args }) => args?.name === 'CrRendererMain').map(({ pid, tid }) => `${pid} ${tid}`);
  const tasks = events.filter(({ name, pid, tid }) => name === 'RunTask' && threads.includes(`${pid} ${tid}`));
  if (tasks.length === 0) throw new Error("The trace holds no task of the window's thread.");
  /** @param {'dur' | 'tdur'} clock */
  const longest = (clock) => Math.round(tasks.reduce((most, task) => Math.max(most, task[clock] ?? 0), 0) / 1000);
  return { wallMs: longest('dur'), cpuMs: longest('tdur') };
}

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
    if (await panel(page, 'What to split').isVisible()) {
      await page.getByLabel('All reads, one by one').check();
      await page.getByRole('button', { name: 'Split this' }).click();
    }
    await panel(page, 'Sizes').getByRole('img').waitFor();
    const untilSplit = (performance.now() - start) / 1000;
    await idle(page);

    // Positions are found first: looking for an element runs in the page, and would count as a block.
    const targets = [
      page.getByRole('slider', { name: 'End of train' }),
      panel(page, 'Sizes').getByRole('button', { name: 'test' }),
    ];
    const [thumb, split] = await Promise.all(targets.map((target) => target.boundingBox()));
    const browser = page.context().browser();
    if (!thumb || !split || !browser) throw new Error('The split panel is not shown.');
    await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });

    await page.mouse.click(split.x + 20, split.y + 8);
    await page.mouse.move(560, 330);
    for (const delta of [400, 400, 400, -400, -400, -400, -400, -400]) await page.mouse.wheel(0, delta);
    await idle(page);
    await page.mouse.move(thumb.x + 5, thumb.y + 5);
    await page.mouse.down();
    await page.mouse.move(thumb.x - 60, thumb.y + 5, { steps: 12 });
    await page.mouse.up();
    await idle(page);
    return { seconds, untilSplit, ...longestTask(await browser.stopTracing()) };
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
    const { seconds, untilSplit, wallMs, cpuMs } = await measure(path(), isDrawn, join(bench.scratch, name));
    bench.report({
      job: `first picture of ${name}, in Chromium with software WebGL`,
      ours: { seconds },
      target: '2 s; no block over 100 ms',
      note: [
        `first split after ${untilSplit.toFixed(1)} s`,
        `longest task of the window's thread: ${cpuMs} ms of CPU, ${wallMs} ms with waits for the rasteriser`,
      ].join('; '),
    });
  }
}
