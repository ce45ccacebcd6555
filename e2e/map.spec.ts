import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { root } from '../scripts/shell.js';
import { expect, python, sample, skipUnlessThorough, test } from './fixtures.ts';

/** What the test sees of the map's worker, from the page. */
interface Watched {
  release?: () => void;
  features: number[];
  dimensions: number;
  result?: { backend: string; pca: number[]; explained: number[]; draws: number };
}

declare const watched: Watched;

/**
 * Opens the map, with its worker held back until it has been told to count its draw calls and, perhaps, to lose its
 * context in the middle of them.
 */
async function openMap(page: Page, loseAfter: number): Promise<void> {
  await page.evaluate(() => {
    const watched: Watched = { features: [], dimensions: 0 };
    Object.assign(window, { watched });
    const post = Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message: { pages: Float32Array[]; dimensions: number }) {
      watched.features = message.pages.flatMap((values) => [...values]);
      watched.dimensions = message.dimensions;
      watched.release = () => post.call(this, message);
      this.addEventListener('message', ({ data: { embedding, draws } }) => {
        if (embedding) watched.result = { ...embedding, pca: [...embedding.pca], draws };
      });
    };
  });
  const started = page.waitForEvent('worker');
  await page.getByRole('tab', { name: 'Map' }).click();
  const worker = await started;
  await worker.evaluate((loseAfter) => {
    let draws = 0;
    const { drawElements } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.drawElements = function (...args) {
      if (++draws === loseAfter) this.getExtension('WEBGL_lose_context')?.loseContext();
      drawElements.apply(this, args);
    };
    const post = postMessage;
    Object.assign(self, { postMessage: (message: object) => post({ ...message, draws }) });
  }, loseAfter);
  await page.evaluate(() => watched.release?.());
}

test('a map is computed by WebGL, agrees with scikit-learn, and leads to its records', async ({ launch }) => {
  skipUnlessThorough();
  const { page } = await launch([sample('synthetic-sequences.fasta')]);
  await openMap(page, Infinity);
  await expect(page.getByText('UMAP of 2-mer profiles · 400 sequences')).toBeVisible({ timeout: 60_000 });
  await expect(page.getByRole('contentinfo')).toContainText('WebGL');

  // As text, because Playwright takes long over each number of an array.
  const { features, dimensions, result }: Watched = JSON.parse(await page.evaluate(() => JSON.stringify(watched)));
  expect(result?.backend).toBe('webgl');
  expect(result?.draws).toBeGreaterThan(20);
  const script = [join(root, 'conformance/map/scikit_learn.py'), `${dimensions}`, '2'];
  const input = new Uint8Array(Float32Array.from(features).buffer);
  const theirs: { scores: number[]; explained: number[] } = JSON.parse(
    execFileSync(python, script, { input, encoding: 'utf8' }),
  );
  const errors = theirs.scores.map((score, i) => Math.abs(score - (result?.pca[i] ?? NaN)));
  expect(Math.max(...errors)).toBeLessThan(0.01 * Math.max(...theirs.scores));
  theirs.explained.forEach((share, axis) => expect(result?.explained[axis]).toBeCloseTo(share, 4));

  const legend = page.getByRole('list', { name: 'Colours of the map' });
  await expect(legend.getByRole('listitem')).toHaveText(['train', 'valid', 'test']);
  await page.getByRole('application', { name: /^UMAP of/ }).press('Enter');
  await expect(page.getByRole('group', { name: 'Selection' })).toContainText('400 selected');
  await page.getByText('PCA', { exact: true }).click();
  await expect(
    page.getByText(`PCA of 2-mer profiles · ${Number((100 * theirs.explained[0]).toFixed(1))}% and`),
  ).toBeVisible();
});

test('after a lost WebGL context the map is made on WebAssembly', async ({ launch }) => {
  skipUnlessThorough();
  const { page } = await launch([sample('synthetic-sequences.fasta')]);
  await openMap(page, 3);
  await expect(page.getByText('its WebGL context was lost')).toBeVisible({ timeout: 60_000 });
  await expect(page.getByText('UMAP of 2-mer profiles')).toBeVisible({ timeout: 60_000 });
  await expect(page.getByRole('contentinfo')).toContainText('WebAssembly');
});
