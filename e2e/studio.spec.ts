import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, copyFileSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { root } from '../scripts/shell.js';
import { expect, sample, skipUnlessThorough, test } from './fixtures.ts';
import { choose, command, expectAccessible, idle, openFile, panel, shown, sizesShown, type } from './window.ts';

const rowsOf = (path: string) =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

test('a split is tuned, pinned, compared, saved and opened again', async ({ launch, folder }) => {
  skipUnlessThorough();
  test.slow();
  const source = join(folder, 'set.csv');
  copyFileSync(sample('synthetic-molecules.csv'), source);
  const app = await launch([source]);
  const { page } = app;
  const leakage = panel(page, 'Leakage');

  await test.step('the split follows the slider and the fields, and undo takes it back', async () => {
    expect(await sizesShown(page)).toEqual({ train: 408, valid: 51, test: 51, dropped: 2 });
    const [train, test] = await Promise.all(
      ['End of train', 'Start of test'].map(async (name) => (await page.getByRole('slider', { name }).boundingBox())!),
    );
    const [x, y, tenth] = [train.x + train.width / 2, train.y + train.height / 2, test.x - train.x];
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x - 3 * tenth, y);
    expect(await sizesShown(page)).toEqual({ train: 255, valid: 204, test: 51, dropped: 2 });
    await page.mouse.up();
    await button(page, 'Undo').click();
    expect((await sizesShown(page)).train).toBe(408);
    await type(page, 'Test %', '30');
    expect(await sizesShown(page)).toEqual({ train: 306, valid: 51, test: 153, dropped: 2 });
    await type(page, 'Test %', '130');
    await expect(page.getByLabel('Test %')).toHaveAttribute('aria-invalid', 'true');
    await button(page, 'Undo').click();
    await expect(page.getByLabel('Test %')).toHaveValue('10');
  });

  await test.step('a leak is drawn, and one click cures it', async () => {
    await expect(leakage).toContainText(/[\d,]+ leaking pairs/);
    await page.getByRole('tab', { name: 'Leaks' }).click();
    await expect(panel(page, 'Worst pairs').getByRole('listitem').first()).toContainText(/(test|valid).*(train|valid)/);
    await expect(panel(page, 'The memoriser')).toContainText(/AUROC0\.\d+ \(0\.\d+ to 0\.\d+\)/);
    await expect(panel(page, 'Is test like the data?')).toContainText('Median heavy atoms');
    await expect(
      page.getByRole('img', { name: 'Dropped by a split without leaks' }).locator('circle').first(),
    ).toBeAttached();
    await expectAccessible(page);
    // Open, it would be priced again after every change below.
    await button(page, 'The price of strictness').click();

    await page.getByRole('tab', { name: 'Compare' }).click();
    await button(page, 'Keep').click();
    await leakage.getByRole('button', { name: 'Split without leaks', exact: true }).click();
    await expect(leakage).toContainText('No leaks');
    const slider = page.getByRole('slider', { name: 'Similarity that leaks' });
    await idle(page);
    await slider.scrollIntoViewIfNeeded();
    const line = (await slider.boundingBox())!;
    const at = (threshold: number) => [line.x + 6 + threshold * (line.width - 12), line.y + 10] as const;
    await page.mouse.move(...at(0.4));
    await page.mouse.down();
    await page.mouse.move(...at(0.6), { steps: 3 });
    await page.mouse.up();
    await expect(leakage).toContainText('No two neighbours at similarity ≥ 0.6 lie');
    await button(page, 'Keep').click();
    const rows = page.getByRole('table', { name: 'Candidate splits' }).getByRole('row');
    await expect(rows.nth(2)).toContainText(/\d,\d{3} at 0.4/);
    await expect(rows.nth(3).getByRole('cell').nth(3)).toHaveText('0 at 0.6');
    await button(page, 'Use random').click();
    await expect(page.getByLabel('Method')).toHaveValue('random');
  });

  const records = rowsOf(source);
  const table = join(folder, 'split.csv');
  await test.step('pins and filters reach the split table, and the copied command makes the same one', async () => {
    await panel(page, 'Column series')
      .getByRole('button', { name: /^purine/ })
      .click();
    await button(page, 'Pin to').click();
    await page.getByRole('menuitem', { name: 'test' }).click();
    await expect(panel(page, 'Pins')).toContainText('series = purine');
    await page.getByRole('tab', { name: 'Molecules' }).click();
    await page.getByRole('row', { name: /SYN-0001/ }).click();
    await page.keyboard.press('Shift+ArrowDown');
    await expect(panel(page, 'Selection')).toContainText('2 selected');
    await button(page, 'Exclude').click();
    await expect(page.getByRole('region', { name: 'Record' })).toContainText(/SYN-0002.*Dropped/);
    await type(page, 'Least pIC50', '5');
    const passing = records.filter((fields) => Number(fields[4]) >= 5);
    await expect(panel(page, 'Data')).toContainText(`${passing.length} pass the filters`);

    await choose(app, table, () => command(page, 'Save split table…'));
    await expect(page.getByText('Saved split.csv.')).toBeVisible();
    const splits = rowsOf(table).map(([, , split]) => split);
    const splitsOf = (keep: (fields: string[]) => boolean) => new Set(splits.filter((_, i) => keep(records[i])));
    expect(splits.slice(0, 2)).toEqual(['dropped', 'dropped']);
    expect(splitsOf((fields) => fields[2] === 'purine' && passing.includes(fields))).toEqual(new Set(['test']));
    expect(splitsOf((fields) => !passing.includes(fields))).toEqual(new Set(['dropped']));

    await command(page, 'Copy as command');
    await expect(page.getByText(/on the clipboard/)).toBeVisible();
    const line = await (app.electron?.evaluate(({ clipboard }) => clipboard.readText()) ??
      page.evaluate(() => navigator.clipboard.readText()));
    expect(line).toBe(
      `aliquot export '${source}' --pin series=purine:test --pin @0-1:dropped --filter pIC50=5.. --out set-bundle`,
    );
    const flags = line.slice(line.indexOf('--pin'), line.indexOf(' --out')).split(' ');
    const again = join(folder, 'again.csv');
    execFileSync(process.execPath, [
      join(root, 'dist/node/cli.js'),
      'split',
      source,
      ...flags,
      '--no-cache',
      '--out',
      again,
    ]);
    expect(readFileSync(again, 'utf8')).toBe(readFileSync(table, 'utf8'));
  });

  await test.step('charts are saved', async () => {
    for (const format of ['svg', 'png']) {
      await button(page, 'Save chart: How near test is to train').click();
      const item = page.getByRole('menuitem', { name: `Save as ${format}` });
      await choose(app, join(folder, `chart.${format}`), () => item.click());
      await expect(page.getByText(`Saved chart.${format}.`)).toBeVisible();
    }
    expect(readFileSync(join(folder, 'chart.svg'), 'utf8')).toMatch(/^<svg xmlns.*similarity to the nearest in train/s);
    const png = readFileSync(join(folder, 'chart.png'));
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 1920]);
  });

  const sizes = await sizesShown(page);
  await test.step('unsaved work outlives the page', async () => {
    await page.reload();
    await idle(page);
    const close = button(page, 'Close set.csv');
    if (await close.isVisible()) await close.click();
    await page.getByRole('button', { name: /^Restore set.csv/ }).click();
    expect(await sizesShown(page)).toEqual(sizes);
    await button(page, 'Close set.csv').click();
    await page.getByRole('dialog', { name: 'Close without saving?' }).getByRole('button', { name: 'Cancel' }).click();
  });

  await test.step('a project finds its moved file, and warns that it has changed', async () => {
    await choose(app, join(folder, 'set.aliquot'), () => command(page, 'Save project'));
    await expect(page.getByText('Saved set.aliquot.')).toBeVisible();
    await button(page, 'Close set.csv').click();
    await expect.poll(() => readdirSync(join(folder, '.config/recovery'))).toEqual([]);
    const moved = join(folder, 'moved/set.csv');
    mkdirSync(join(folder, 'moved'));
    renameSync(source, moved);
    await page
      .getByRole('region', { name: 'Recent' })
      .getByRole('button', { name: /^set.aliquot/ })
      .click();
    await expect(shown(page).getByRole('alert')).toContainText('does not exist');
    await choose(app, moved, () => button(page, 'Find the file…').click());
    expect(await sizesShown(page)).toEqual(sizes);
    await expect(panel(page, 'Data')).not.toContainText('has changed');
    await page.getByRole('tab', { name: 'Compare' }).click();
    await expect(page.getByLabel('Name of the candidate').last()).toHaveValue('leak-free 0.6');

    appendFileSync(moved, 'SYN-9999,CCO,purine,2024-01-01,6.5,1\n');
    await page.evaluate(() => window.dispatchEvent(new Event('focus')));
    await expect(panel(page, 'Data')).toContainText(/513 molecules.*has changed since the project was saved/);
    await expect(page.getByText(/pins of single records were removed/)).toBeVisible();
    await expect(panel(page, 'Pins').getByRole('button')).toHaveCount(1);
    await button(page, 'Light or dark').click();
    await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', 'dark');
    await expectAccessible(page);

    await command(page, 'Cache…');
    await button(page, 'Clear the cache').click();
    await expect(page.getByRole('dialog')).toContainText('It holds 0 bytes');
    await page.keyboard.press('Escape');

    await command(page, 'Threads…');
    await page.getByLabel('Use at most').selectOption('1');
    await expect(page.locator('footer')).toContainText(/\D1 thread$/);
  });
});

test('bad files get a clear message, markup stays text, and the window goes on', async ({ launch, folder }) => {
  const markup = '<img src=x onerror=alert(1)>';
  const files = {
    'empty.fasta': ['', /empty.fasta is empty/],
    'cut.bam': [readFileSync(sample('synthetic-reads.bam')).subarray(0, 30_000), /cut.bam .*(cut short|truncated)/],
    'unknown.bin': [Buffer.from([0, 1, 2, 3, 254, 255]), /not in a format that Aliquot reads/],
  } as const;
  const freesolv = ['smiles,expt', ...Array.from({ length: 642 }, (_, i) => `${'C'.repeat(1 + (i % 9))}O,${i}`)];
  const asked: (string | undefined)[] = [];
  const server = createServer(({ url }, response) => asked.push(url) && response.end(freesolv.join('\n')));
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  const mirror = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const app = await launch([join(folder, 'missing.csv')], { env: { ALIQUOT_MIRROR: mirror } });
  const { page } = app;
  await expect(shown(page).getByRole('alert')).toContainText('missing.csv does not exist');
  await expectAccessible(page);
  for (const [name, [content, message]] of Object.entries(files)) {
    writeFileSync(join(folder, name), content);
    await openFile(app, join(folder, name));
    await expect(shown(page).getByRole('alert')).toContainText(message);
    await button(page, `Close ${name}`).click();
  }

  const smiles = ['CCO', 'CCN', 'c1ccccc1', 'CC(=O)O', 'C1CCCCC1', 'CCCl'];
  const lines = smiles.map((structure, i) => `${markup}${i},${structure},<b>${i % 2}</b>`);
  writeFileSync(join(folder, 'markup.csv'), ['name,smiles,<i>group</i>', ...lines].join('\n'));
  await openFile(app, join(folder, 'markup.csv'));
  await expect(panel(page, 'Column <i>group</i>')).toContainText('<b>1</b>');
  await page.getByRole('row', { name: `${markup}3` }).click();
  await expect(page.getByRole('region', { name: 'Record' })).toContainText(`${markup}3`);
  await expect(page.locator('img[src=x], main b')).toHaveCount(0);

  await test.step('a source option that fails can be undone, from the native menu or by its keys', async () => {
    await button(page, 'Source options').click();
    await shown(page).getByLabel('Structure column').selectOption('name');
    await idle(page);
    await expect(shown(page).getByRole('alert').first()).toBeVisible();
    await (app.electron?.evaluate(({ Menu }) => Menu.getApplicationMenu()!.getMenuItemById('undo')!.click()) ??
      page.keyboard.press('ControlOrMeta+Z'));
    await expect(page.getByRole('row', { name: `${markup}3` })).toContainText(/train|valid|test/);
  });

  await test.step('a MoleculeNet set is downloaded only when that is allowed', async () => {
    await command(page, 'Open from MoleculeNet…');
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('Data folder', { exact: true }).fill(folder);
    await dialog.getByLabel('Data folder', { exact: true }).press('Enter');
    await expect(dialog.getByRole('row', { name: /^tox21/ })).toContainText(/classification\s*12\s*7,831/);
    await expect(dialog.getByRole('checkbox')).not.toBeChecked();
    await dialog.getByLabel('Mirror').fill(`${mirror}/sets`);
    await button(page, 'Open freesolv').click();
    await expect(dialog.getByRole('alert')).toContainText(`put it at ${join(folder, 'SAMPL.csv')}`);
    await expectAccessible(page);
    expect(asked).toEqual([]);
    await dialog.getByRole('checkbox').check();
    await button(page, 'Download freesolv').click();
    await expect(panel(page, 'Data')).toContainText('642 molecules');
    expect(asked).toEqual(['/sets/SAMPL.csv']);
    server.close();
  });
});
