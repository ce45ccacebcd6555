import { MOLNET_PREFIX, namesSet } from '../../app/formats/molnet/catalogue.ts';
import type { Work } from '../../app/recipe/project/format.ts';
import type { SourceOptions } from '../../app/recipe/schema.ts';
import { choosePaths } from '../host/choosePath.ts';
import { act, desktop, onHostEvent } from '../host/connection.ts';
import { attempt, notify } from '../host/notices.ts';
import { nameOf } from '../host/paths.ts';
import { confirm } from './confirm.ts';
import { addBundle, addDocument, showTab, useShell } from './tabs.ts';

function showIfOpen(path: string): boolean {
  const tab = useShell.getState().tabs.find((other) => other.path === path);
  if (tab) showTab(tab.id);
  return tab !== undefined;
}

export function openSource(source: SourceOptions): void {
  if (showIfOpen(source.path)) return;
  addDocument({ recipe: { format: 1, source, filters: [], split: {}, encoding: {} }, candidates: [] });
}

/** A project may be someone else's, so opening it downloads nothing and starts no program unless the user agrees. */
async function mayOpen({ recipe, candidates }: Work, name: string): Promise<boolean> {
  const external = [recipe, ...candidates].some(({ split }) => Object.values(split).includes('mmseqs2'));
  const effects = [
    namesSet(recipe.source.path) && `download ${recipe.source.path} if it is not on this machine`,
    external && 'start the MMseqs2 that is installed here',
  ].filter(Boolean);
  if (effects.length === 0) return true;
  return confirm({ title: `Open ${name}?`, message: `Showing it will ${effects.join(', and ')}.`, action: 'Open' });
}

/** Opens a source, a project, a recipe or a bundle, whichever the path holds. */
export async function openPath(path: string): Promise<void> {
  if (showIfOpen(path)) return;
  if (namesSet(path)) {
    const settings = await act('studio.molnetSettings', {});
    return openSource(await act('molnet.fetch', { name: path.slice(MOLNET_PREFIX.length), ...settings }));
  }
  const found = await act('studio.identify', { path });
  if (found.type === 'source') return openSource({ path });
  if (found.type === 'bundle') {
    if (!showIfOpen(found.folder)) addBundle(found.folder);
  } else if (await mayOpen(found.work, nameOf(path))) addDocument(found.work);
  await act('studio.remember', { path });
}

async function openPaths(paths: string[]): Promise<void> {
  for (const path of paths) {
    const opening = openPath(path);
    attempt(opening);
    await Promise.allSettled([opening]);
  }
}

export async function chooseAndOpen(): Promise<void> {
  await openPaths(await choosePaths({ purpose: 'open-files', title: 'Open' }));
}

export async function chooseAndOpenBundle(): Promise<void> {
  await openPaths(await choosePaths({ purpose: 'open-folder', title: 'Open a bundle' }));
}

/** The start screen lists unsaved work, but it does not show when the window is started with files. */
async function mentionRecoveries(): Promise<void> {
  const open = useShell.getState().tabs.map(({ path }) => path);
  for (const { work } of await act('studio.recoveries', {})) {
    const path = work.projectPath ?? work.recipe.source.path;
    if (open.includes(path)) notify(`Unsaved work on ${nameOf(path)} can be restored from the start screen (+).`);
  }
}

/** Opens the files that the host names, and those dropped on the window. */
export function listenForFiles(): void {
  let greeted = false;
  onHostEvent((event) => {
    if (event.type === 'notice') notify(event.message, 'warning');
    if (event.type === 'open') attempt(openPaths(event.files));
    if (event.type !== 'hello' || greeted) return;
    greeted = true;
    if (event.files.length > 0) attempt(openPaths(event.files).then(mentionRecoveries));
  });

  window.addEventListener('dragover', (event) => event.preventDefault());
  window.addEventListener('drop', (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    if (desktop) attempt(openPaths(files.map(desktop.pathOf)));
    else notify('A browser does not tell where a dropped file is. Choose it with Open.', 'warning');
  });
}
