import { choosePath } from '../host/choosePath.ts';
import { act } from '../host/connection.ts';
import { notify } from '../host/notices.ts';
import { derivedName, nameOf } from '../host/paths.ts';
import { commandOf } from './command.ts';
import type { DocumentStore } from './store.ts';
import { askerOf } from './useQuery.ts';

const PROJECT_ENDING = '.aliquot';

export async function saveProject(store: DocumentStore, anew: boolean): Promise<void> {
  const { id, history, candidates, genes, projectPath } = store.getState();
  const recipe = history.present;
  const suggestion = projectPath ?? derivedName(recipe.source.path, PROJECT_ENDING);
  const known = !anew && projectPath;
  const path = known || (await choosePath({ purpose: 'save', title: 'Save the project', suggestion }));
  if (!path) return;
  const seal = await askerOf(id, recipe)('studio.saveProject', { path, candidates, genes, force: !known });
  store.setState({ projectPath: path, seal, saved: { recipe, candidates, genes } });
  notify(`Saved ${nameOf(path)}.`);
  await act('studio.remember', { path });
}

const outputs = {
  'split.writeTable': { title: 'Save the split table', ending: '-split.csv' },
  'split.writeReport': { title: 'Save the audit', ending: '-audit.html' },
};

export async function saveOutput(store: DocumentStore, query: keyof typeof outputs): Promise<void> {
  const { id, history, projectPath } = store.getState();
  const { title, ending } = outputs[query];
  const out = await choosePath({
    purpose: 'save',
    title,
    suggestion: derivedName(history.present.source.path, ending),
  });
  if (!out) return;
  // The dialog has asked before it gives the name of a file that exists.
  await askerOf(id, history.present)(query, { out, force: true, inputs: projectPath ? [projectPath] : [] });
  notify(`Saved ${nameOf(out)}.`);
}

export async function copyCommand(store: DocumentStore): Promise<void> {
  const recipe = store.getState().history.present;
  await navigator.clipboard.writeText(commandOf(recipe, 'export', derivedName(recipe.source.path, '-bundle')));
  notify('The command that exports this split is on the clipboard.');
}
