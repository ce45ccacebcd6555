import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Locator, Page } from '@playwright/test';
import { expect, sample, skipUnlessThorough, test } from './fixtures.ts';
import { samtoolsCount, skipWithoutPysam } from './samtools.ts';
import { choose, command, expectAccessible, openFile, shown, type } from './window.ts';

const [peaks, genome, bam, genes] = ['peaks.narrowPeak', 'genome.fasta', 'binding.bam', 'genes.gff3'].map((name) =>
  sample(`synthetic-${name}`),
);
const rowsOf = (path: string) =>
  readFileSync(path, 'utf8')
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
const readoutOf = (page: Page) => shown(page).getByTestId('pileup-readout');
const button = (page: Page, name: string | RegExp) => shown(page).getByRole('button', { name });

/** At the middle of the view, which is the centre of a locus that was just stepped to. */
async function pointAt(track: Locator, y: number) {
  await track.scrollIntoViewIfNeeded();
  await track.hover({ position: { x: (await track.boundingBox())!.width / 2, y } });
}

test('the sample is stepped through, with each tensor in line with its reads', async ({ launch }) => {
  skipWithoutPysam();
  const { page } = await launch();
  await page.getByRole('region', { name: 'Samples' }).getByRole('button', { name: 'Loci' }).click();
  await button(page, /^Next peak/).click();
  for (const key of 'fffb') await page.keyboard.press(key);
  await expect(shown(page).getByText('4 of 200')).toBeVisible();

  const [contig, start, , , , strand, , , , summit] = rowsOf(peaks)[3];
  const centre = Number(start) + Number(summit) + 1;
  expect(strand).toBe('-');
  await expect(shown(page).getByRole('group', { name: 'coverage' })).toContainText('float32 [2, 512] · minus strand');
  await type(page, 'Locus', `${contig}:${centre - 20}-${centre + 20}`);
  await expect(readoutOf(page)).toHaveText(
    `${samtoolsCount(bam, `${contig}:${centre - 20}-${centre + 20}`)} reads in view`,
  );
  await button(page, 'Line the tensors up with the genome').click();
  await pointAt(page.getByRole('img', { name: /^Tensor coverage: synthetic-binding.bam/ }), 30);
  // The centre is base 256 of 512 from the left, and so base 255 from the right.
  const depth = samtoolsCount(bam, `${contig}:${centre}-${centre}`);
  await expect(readoutOf(page)).toHaveText(`${centre.toLocaleString('en-US')}: coverage[0, 255] = ${depth}`);

  await page.getByPlaceholder('Find a gene').fill('syn12');
  await page.getByRole('option', { name: /^SYN12 / }).click();
  await expect(page.getByRole('img', { name: /^Genes: .*SYN12/ })).toBeVisible();
});

test('reads and sequences lead to loci, and a bare file asks for what it lacks', async ({ launch, folder }) => {
  skipUnlessThorough();
  const app = await launch([bam]);
  const { page } = app;
  const tensor = (name: string) => shown(page).getByRole('group', { name, exact: true });

  await test.step('candidates, as pileups', async () => {
    await button(page, 'Make tensors at loci').click();
    await choose(app, genome, () => page.getByRole('menuitem', { name: /differ from the reference/ }).click());
    await shown(page).getByLabel('Encoding').selectOption('pileup');
    await expect(tensor('pileup')).toContainText('uint8 [100, 221, 7]');
    await tensor('pileup').getByRole('button', { name: 'differs_from_reference' }).click();
    await pointAt(shown(page).getByRole('img', { name: /^Tensor pileup: differs/ }), 14);
    await expect(readoutOf(page)).toContainText('pileup[0, 110, 5] (differs_from_reference) = 50');
    await expectAccessible(page);
  });

  await test.step('tiles', async () => {
    const fasta = join(folder, 'own.fa');
    writeFileSync(fasta, `>a\n${'ACGT'.repeat(800)}\n`);
    await openFile(app, fasta);
    await button(page, 'Make tensors at loci').click();
    await page.getByRole('menuitem', { name: 'Tiles of 1,000 bases' }).click();
    await expect(shown(page).getByText('1 of 3')).toBeVisible();
    await expect(tensor('sequence')).toContainText('[1000, 4]');
  });

  await test.step('a file with no reference', async () => {
    await openFile(app, peaks);
    await choose(app, bam, () => button(page, 'Add tracks…').click());
    await expect(tensor('coverage')).toContainText('[1, 1000]');
    await choose(app, genome, () => button(page, 'Choose a reference…').click());
    await expect(tensor('sequence')).toBeVisible();
    await shown(page).getByLabel('Encoding').selectOption('pileup');
    await expect(tensor('pileup')).toContainText('[100, 221, 7]');
    await page.getByRole('button', { name: 'Undo' }).click();
    await expect(tensor('coverage')).toContainText('[1, 1000]');
  });

  await test.step('genes are kept with the project, beside its recipe', async () => {
    await choose(app, genes, () => button(page, 'Add genes…').click());
    await expect(shown(page).getByRole('img', { name: /^Genes: SYN1$/ })).toBeVisible();
    await expectAccessible(page);
    const project = join(folder, 'work.aliquot');
    await choose(app, project, () => command(page, 'Save project'));
    await expect(page.getByText('Saved work.aliquot.')).toBeVisible();
    expect(JSON.parse(readFileSync(project, 'utf8')).genes).toMatch(/synthetic-genes\.gff3$/);
  });
});
