import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixtures.ts';

test('an export is cancelled from the dialog and leaves no bundle', async ({ launch, folder }) => {
  const path = join(folder, 'many.fasta');
  writeFileSync(path, Array.from({ length: 50_000 }, (_, i) => `>s${i}\nACGT\n`).join(''));
  const recipe = join(folder, 'recipe.json');
  writeFileSync(recipe, JSON.stringify({ source: { path }, encoding: { shardRecords: 1 } }));
  const { page } = await launch([recipe]);
  await expect(page.getByRole('region', { name: 'Data' })).toBeVisible();
  await page.getByRole('button', { name: 'Export…' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Destination').fill(join(folder, 'made'));
  await dialog.getByRole('button', { name: 'Export', exact: true }).click();
  await expect(dialog.getByRole('progressbar', { name: 'Writing shards' })).toBeVisible();
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await expect(dialog.getByText('Cancelled.')).toBeVisible();
  expect(existsSync(join(folder, 'made'))).toBe(false);
});
