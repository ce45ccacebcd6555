import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeMessage } from '../app/document/protocol/wire.ts';
import { root } from '../scripts/shell.js';
import { expect, python, test } from './fixtures.ts';
import { samtoolsCount, skipWithoutPysam } from './samtools.ts';
import { openFile, shown, type } from './window.ts';

test('a large, indexed BAM is explored while it opens, and the view stays when it has', async ({ launch, folder }) => {
  skipWithoutPysam();
  const [bam, unindexed] = [join(folder, 'large.bam'), join(folder, 'unindexed.bam')];
  execFileSync(python, [join(root, 'bench/make/reads.py'), bam, '250000'], { stdio: 'pipe' });
  copyFileSync(bam, unindexed);
  const app = await launch();
  const { page } = app;

  // Holds back each opening, as a file of many gigabytes would.
  const held: (() => void)[] = [];
  let holding = true;
  const answers: unknown[] = [];
  await page.routeWebSocket(/socket$/, (route) => {
    const server = route.connectToServer();
    const glances = new Set<number>();
    route.onMessage((text) => {
      const { name, id } = JSON.parse(String(text));
      if (name === 'reads.firstGlance') glances.add(id);
      if (holding && name === 'studio.open') held.push(() => server.send(text));
      else server.send(text);
    });
    server.onMessage((bytes) => {
      const message = decodeMessage(bytes as Buffer);
      if (message.type === 'result' && glances.has(message.id)) answers.push(message.value);
      route.send(bytes);
    });
  });
  await page.reload();

  const readout = shown(page).getByTestId('pileup-readout');
  const locus = 'chr1:700,001-702,000';
  const inView = `${samtoolsCount(bam, locus)} reads in view`;
  await openFile(app, bam);
  await expect(shown(page).getByRole('status')).toContainText('Opening large.bam… You can look around');
  await type(page, 'Locus', locus);
  await expect(readout).toHaveText(inView);
  await shown(page).getByRole('button', { name: 'Show the whole contig' }).click();
  await expect(shown(page).getByRole('button', { name: 'Zoom in to see reads' })).toBeVisible();
  await type(page, 'Locus', locus);

  holding = false;
  held.pop()!();
  await expect(readout).toHaveText(`${inView} · 250,000 reads in all`);
  await expect(shown(page).getByLabel('Locus')).toHaveValue(locus);

  holding = true;
  await openFile(app, unindexed);
  await expect.poll(() => answers.at(1)).toBeNull();
  await expect(shown(page).getByRole('status')).toHaveText('Opening unindexed.bam…');
});
