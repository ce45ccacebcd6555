import { AxeBuilder } from '@axe-core/playwright';
import { expect, type Page } from '@playwright/test';
import type { App } from './fixtures.ts';

/** Waits until no request is running, and stays so for long enough that none follows from the last. */
export async function idle(page: Page) {
  await page.waitForFunction(
    (state: { since?: number }) => {
      const quiet = document.querySelector('footer')?.getAttribute('aria-busy') === 'false';
      state.since = quiet ? (state.since ?? performance.now()) : undefined;
      return state.since !== undefined && performance.now() - state.since > 200;
    },
    {},
    { polling: 30 },
  );
}

/** Answers the question for a path that `trigger` raises: a native dialog on the desktop, the window's own in a browser. */
export async function choose(app: App, path: string, trigger: () => Promise<void>) {
  await app.answerDialog(path);
  await trigger();
  if (app.electron) return;
  const field = app.page.getByLabel('Name or path');
  await field.fill(path);
  await idle(app.page);
  await expect(field).toBeFocused();
  await field.press('Enter');
  await expect(field).toBeHidden();
}

export async function command(page: Page, name: string) {
  await page.getByRole('button', { name: 'Menu', exact: true }).click();
  await page.getByRole('menuitem', { name, exact: true }).click();
}

export function openFile(app: App, path: string) {
  return choose(app, path, () => command(app.page, 'Open…'));
}

/** The part of the window that shows the file in front. Those of other tabs lie hidden behind it. */
export function shown(page: Page) {
  return page.locator('main > :not([inert])');
}

export function panel(page: Page, title: string) {
  return shown(page).getByRole('group', { name: title, exact: true });
}

export async function type(page: Page, label: string, text: string) {
  const field = shown(page).getByLabel(label, { exact: true });
  await field.fill(text);
  await field.press('Enter');
}

/** The number of records in each split that has any, as the split panel shows them. */
export async function sizesShown(page: Page): Promise<Record<string, number>> {
  await idle(page);
  const words = await panel(page, 'Sizes').getByRole('img').getAttribute('aria-label');
  const parts = words!.split(', ').map((part) => part.split(' '));
  return Object.fromEntries(parts.map(([name, size]) => [name, Number(size.replaceAll(',', ''))]));
}

export async function expectAccessible(page: Page) {
  await idle(page);
  // Electron cannot open the blank page on which axe would otherwise finish.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  const findings = serious.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  expect(findings).toEqual([]);
}
