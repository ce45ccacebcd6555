import { sourceOfPaths, sourcePaths, tellingNames } from '../../app/dataset/several/names.ts';
import type { Arrival } from '../../app/document/protocol/messages.ts';
import type { FoundSources } from '../../app/document/sources.ts';
import { MOLNET_PREFIX, namesSet } from '../../app/formats/molnet/catalogue.ts';
import type { Work } from '../../app/recipe/project/format.ts';
import type { SourceOptions } from '../../app/recipe/schema.ts';
import { counted, listed } from '../../app/runtime/wording.ts';
import { splitsInNames } from '../../app/steps/split/fileSplits.ts';
import { choosePaths } from '../host/choosePath.ts';
import { act, desktop, onHostEvent } from '../host/connection.ts';
import { attempt, notify } from '../host/notices.ts';
import { nameOf } from '../host/paths.ts';
import { confirm, offer } from './confirm.ts';
import { addBundle, addDocument, pathOfSource, pathOfWork, showTab, titleOf, useShell } from './tabs.ts';

function showIfOpen(path: string): boolean {
  const tab = useShell.getState().tabs.find((other) => other.path === path);
  if (tab) showTab(tab.id);
  return tab !== undefined;
}

/** Each open file has a thread and descriptors of its own, so of many at once the later wait until they are shown. */
const MOST_OPENED_AT_ONCE = 8;

/** What becomes of several sources. */
type Grouping = 'tabs' | 'together' | 'ask';

export function openSource(
  source: SourceOptions,
  { waiting, genes }: { waiting?: boolean; genes?: string } = {},
): void {
  if (showIfOpen(pathOfSource(source))) return;
  const fileSplits = source.morePaths && splitsInNames(sourcePaths(source));
  const split = fileSplits ? { fileSplits } : {};
  addDocument({ recipe: { format: 1, source, filters: [], split, encoding: {} }, candidates: [], genes }, { waiting });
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

/** Opens a MoleculeNet set, a project, a recipe or a bundle. False if the path is none of those. */
async function openOther(path: string): Promise<boolean> {
  if (namesSet(path)) {
    const settings = await act('studio.molnetSettings', {});
    openSource(await act('molnet.fetch', { name: path.slice(MOLNET_PREFIX.length), ...settings }));
    return true;
  }
  const found = await act('studio.identify', { path });
  if (found.type === 'source') return false;
  if (found.type === 'bundle') {
    if (!showIfOpen(found.folder)) addBundle(found.folder);
  } else if (!showIfOpen(path) && (await mayOpen(found.work, nameOf(path)))) addDocument(found.work);
  await act('studio.remember', { path });
  return true;
}

async function askGrouping({ paths, notices }: FoundSources): Promise<Grouping | undefined> {
  const which = notices.length > 0 ? notices.join(' ') : `${listed(tellingNames(paths), 5)}.`;
  const choice = await offer({
    title: `Open ${counted(paths.length, 'file')}`,
    message: `${which} As one dataset they are split, audited and exported together.`,
    choices: ['A tab each', 'One dataset'],
  });
  return choice && (choice === 'One dataset' ? 'together' : 'tabs');
}

async function openSources(given: string[], wanted: Grouping): Promise<void> {
  const found = await act('studio.sources', { paths: given });
  const { paths, notices } = found;
  const asks = paths.length > 1 && (wanted === 'ask' || (wanted === 'tabs' && notices.length > 0));
  const grouping = asks ? await askGrouping(found) : wanted;
  if (!grouping) return;
  if (!asks) for (const notice of notices) notify(notice);
  if (grouping === 'together') openSource(sourceOfPaths(paths));
  else paths.forEach((path, i) => openSource({ path }, { waiting: i >= MOST_OPENED_AT_ONCE }));
  if (given.length === 1 && notices.length > 0) await act('studio.remember', { path: given[0] });
}

/** Opens sources, folders of them, projects, recipes and bundles, whichever the paths hold. */
export async function openPaths(paths: string[], grouping: Grouping = 'ask'): Promise<void> {
  const sources = [];
  for (const path of paths) {
    const opening = openOther(path);
    attempt(opening);
    if (!(await opening.catch(() => true))) sources.push(path);
  }
  if (sources.length > 0) await openSources(sources, grouping);
}

export async function chooseAndOpen(): Promise<void> {
  await openPaths(await choosePaths({ purpose: 'open-files', title: 'Open' }));
}

export async function chooseAndOpenFolder(): Promise<void> {
  await openPaths(await choosePaths({ purpose: 'open-folder', title: 'Open a folder of data, or a bundle' }));
}

/** The start screen lists unsaved work, but it does not show when the window is started with files. */
async function mentionRecoveries(): Promise<void> {
  const open = useShell.getState().tabs.map(({ path }) => path);
  for (const { work } of await act('studio.recoveries', {})) {
    const path = pathOfWork(work);
    if (open.includes(path)) notify(`Unsaved work on ${titleOf(path)} can be restored from the start screen (+).`);
  }
}

/** Opens the files that the host names, and those dropped on the window. */
export function listenForFiles(): void {
  const openNamed = ({ files, together }: Arrival): Promise<void> => openPaths(files, together ? 'together' : 'tabs');
  let greeted = false;
  onHostEvent((event) => {
    if (event.type === 'notice') notify(event.message, 'warning');
    if (event.type === 'open') attempt(openNamed(event));
    if (event.type !== 'hello' || greeted) return;
    greeted = true;
    if (event.files.length > 0) attempt(openNamed(event).then(mentionRecoveries));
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
