// The counts and weights are those of RDKit in Python, on the sample.
import { expect, sample, test } from './fixtures.ts';
import { expectAccessible } from './window.ts';

test('molecules are drawn, sorted, searched and browsed', async ({ launch }) => {
  const { page } = await launch([sample('synthetic-molecules.csv')]);
  const table = page.getByRole('grid', { name: 'Molecules' });
  const row = (number: number) => table.locator(`[aria-rowindex="${number + 1}"]`);
  const search = page.getByRole('search');
  const searchFor = async (text: string) => {
    await search.getByRole('textbox', { name: 'Structure' }).fill(text);
    await page.keyboard.press('Enter');
  };

  await test.step('the table', async () => {
    await expect(row(1)).toContainText(/SYN-0001.*6\.88.*384\.9/);
    const picture = row(1).getByRole('img', { name: 'COc1cc2ncnc(Nc3cccc(Cl)c3)c2cc1OCCNC1CC1' });
    await expect(picture).toHaveJSProperty('naturalWidth', 168);
    expect(await table.getByRole('row').count()).toBeLessThan(30);
    await table.getByRole('button', { name: 'MW' }).click();
    await expect(row(1)).toContainText(/SYN-0131.*295\.3/);
    await table.getByRole('button', { name: 'pIC50' }).click();
    await expect(row(1)).toContainText(/SYN-0064.*4\.51/);
    await table.press('End');
    await expect(row(512)).toContainText('missing');
  });

  await test.step('substructure search', async () => {
    await searchFor('C1COCCN1');
    await expect(search).toContainText('76 matches');
    await expect(table).toHaveAttribute('aria-rowcount', '77');
    await search.getByRole('button', { name: 'Select matches' }).click();
    await expect(page.getByRole('group', { name: 'Selection' })).toContainText('76 selected');
    await searchFor('C(');
    await expect(page.getByRole('alert')).toContainText('neither SMILES nor SMARTS');
    await search.getByRole('button', { name: 'Clear the search' }).click();
  });

  await test.step('similarity search', async () => {
    await expect(table).toHaveAttribute('aria-rowcount', '513');
    await table.press('Home');
    await expect(page.getByRole('region', { name: 'Record' })).toContainText('384.9 g/mol');
    await page.getByRole('button', { name: 'Find similar' }).click();
    await expect(search).toContainText('13 matches');
    await expect(row(1)).toContainText(/SYN-0001.*1\.00/);
    await expect(row(2)).toContainText('0.76');
    await expectAccessible(page);
  });

  await test.step('scaffolds and clusters', async () => {
    await page.getByText('Scaffolds', { exact: true }).click();
    await expect(page.getByText(/^115 scaffolds, [1-9]\d* in more than one split/)).toBeVisible();
    await page.getByRole('img', { name: 'O=c1ccc2ccc3c(c2o1)C=CCO3', exact: true }).click();
    await expect(page.getByRole('group', { name: 'Selection' })).toContainText('12 selected');
    await expect(table).toHaveAttribute('aria-rowcount', '13');
    await page.getByLabel('Method').selectOption('scaffold');
    await expect(page.getByText('115 scaffolds, 0 in more than one split')).toBeVisible();
    await page.getByText('Clusters', { exact: true }).click();
    await expect(page.getByText(/^20 clusters/)).toBeVisible();
    await expectAccessible(page);
  });

  await test.step('unreadable rows', async () => {
    await page.getByText('Unreadable (2)').click();
    await expect(page.getByRole('grid', { name: 'Unreadable rows' }).getByRole('row').last()).toHaveText(
      /dropped.*SYN-0311.*line 312: atom 2 \(N\) has valence 4.*CN\(C\)\(C\)CCOc1ccccc1C#N/,
    );
  });
});
