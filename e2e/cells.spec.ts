import { execFileSync } from 'node:child_process';
import type { Locator, Page } from '@playwright/test';
import { expect, python, sample, test } from './fixtures.ts';
import { expectAccessible } from './window.ts';

const file = sample('synthetic-cells.h5ad');

/** What the window should show, from anndata. */
const FACTS = `
import anndata, json, sys
cells = anndata.read_h5ad(sys.argv[1])
x, y = cells.obsm["X_tsne"].T.astype(float)
obs, top = cells.obs, int(y.argmax())
print(json.dumps({
    "aspect": (x.max() - x.min()) / (y.max() - y.min()),
    "left": int((x < (x.min() + x.max()) / 2).sum()),
    "top": {"id": obs.index[top], "x": (x[top] - x.min()) / (x.max() - x.min()), "gene": cells.var_names[cells.X[top].argmax()]},
    "b": int((obs.cell_type == "B cell").sum()),
    "stimulatedB": int(((obs.cell_type == "B cell") & (obs.perturbation == "IFNB")).sum()),
    "expressing": int((cells[:, "MS4A1"].X > 0).sum()),
}))`;

const count = (cells: number) => cells.toLocaleString('en-US');

/** How many pixels of the plot have exactly this colour. */
function pixelsOf(plot: Locator, colour: [number, number, number]) {
  return plot.locator('canvas').evaluate((canvas: HTMLCanvasElement, wanted) => {
    const context = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!;
    context.drawImage(canvas, 0, 0);
    const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
    let found = 0;
    for (let i = 0; i < data.length; i += 4) if (wanted.every((channel, c) => data[i + c] === channel)) found++;
    return found;
  }, colour);
}

async function drag(page: Page, [first, ...rest]: number[][]) {
  await page.mouse.move(first[0], first[1]);
  await page.mouse.down();
  for (const [x, y] of rest) await page.mouse.move(x, y);
  await page.mouse.up();
}

test('cells are plotted, coloured, selected and held out', async ({ launch }) => {
  const facts = JSON.parse(execFileSync(python, ['-c', FACTS, file], { encoding: 'utf8' }));
  const { page } = await launch([file]);
  await page.emulateMedia({ colorScheme: 'light' });
  const plot = page.getByRole('application', { name: 'Cells in X_tsne · 3,000 cells' });
  const legend = page.getByRole('region', { name: 'Legend' });
  const selection = page.getByRole('group', { name: 'Selection' });
  const testPixels = () => pixelsOf(plot, [0xc8, 0x46, 0x5f]);

  await test.step('coloured by split, with a legend that hides', async () => {
    await expect(legend.getByRole('listitem')).toHaveText(['train 2,400', 'valid 300', 'test 300']);
    await expect.poll(testPixels).toBeGreaterThan(300);
    await legend.getByLabel('Show test').uncheck();
    await expect.poll(testPixels).toBe(0);
    await legend.getByLabel('Show test').check();
  });

  await test.step('a lost context is replaced', async () => {
    await plot.locator('canvas[data-backend=webgl]').evaluate((canvas: HTMLCanvasElement) => {
      canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!.loseContext();
    });
    await expect(page.getByText('The graphics context was lost')).toBeVisible();
    await expect.poll(testPixels).toBeGreaterThan(300);
  });

  await test.step('the lasso takes the left half', async () => {
    await page.getByRole('button', { name: 'Lasso' }).click();
    const { x, y, width, height } = (await plot.boundingBox())!;
    const middle = x + width / 2;
    await drag(page, [
      [middle, y + 1],
      [middle, y + height],
      [x, y + height],
      [x, y],
    ]);
    await expect(selection).toContainText(`${count(facts.left)} selected`);
  });

  await test.step('hovering names a cell, and clicking shows its genes', async () => {
    const { x, y, width, height } = (await plot.boundingBox())!;
    const tall = 0.92 * Math.min(height, width / facts.aspect);
    const at = [x + width / 2 + (facts.top.x - 0.5) * tall * facts.aspect, y + (height - tall) / 2] as const;
    await page.mouse.move(...at);
    await expect(page.getByRole('tooltip').filter({ hasText: facts.top.id })).toBeVisible();
    await page.mouse.click(...at);
    await expect(page.getByRole('list', { name: 'Highest genes' }).getByRole('button').first()).toContainText(
      facts.top.gene,
    );
  });

  await test.step('a gene is found, and selects by value', async () => {
    await page.getByRole('textbox', { name: 'Colour by gene' }).fill('ms4a');
    await page.getByRole('option', { name: 'MS4A1' }).click();
    await legend.getByRole('slider', { name: 'Least MS4A1 to select' }).press('ArrowRight');
    await expect(selection).toContainText(`${count(facts.expressing)} selected`);
  });

  await test.step("a column's legend filters the split", async () => {
    await page.getByLabel('Colour by', { exact: true }).selectOption('cell_type');
    await legend.getByLabel('Show B cell').click();
    await expect(page.getByText(`${facts.b} hidden by filters`)).toBeVisible();
    await expect(page.getByRole('group', { name: 'Sizes' })).toContainText(count(facts.b));
    await expectAccessible(page);
    await legend.getByRole('button', { name: 'Show all' }).click();
    await page.getByLabel('Embedding', { exact: true }).selectOption('X_pca');
    await page.getByLabel('Vertical axis').selectOption('3');
    await expect(page.getByRole('application', { name: 'Cells in X_pca' })).toBeVisible();
  });

  await test.step('a perturbation within a cell type is pinned from the table', async () => {
    await page.getByRole('radiogroup', { name: 'View' }).getByText('Categories').click();
    await page.getByLabel('Rows', { exact: true }).selectOption('perturbation');
    await page.getByLabel('Within', { exact: true }).selectOption('cell_type');
    const row = page.getByRole('row', { name: 'B cell IFNB' });
    await row.click();
    await selection.getByRole('button', { name: 'Pin to' }).click();
    await page.getByRole('menuitem', { name: 'test' }).click();
    const cells = count(facts.stimulatedB);
    await expect(row.getByRole('gridcell')).toHaveText(['B cell', 'IFNB', cells, '0', '0', cells, '']);
  });
});
