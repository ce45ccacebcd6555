import { lstatSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../../app/runtime/errors.ts';
import type { WorkspaceSettings } from './settings.ts';

/** Where a path leads once links are followed, even if its last parts do not exist yet. A broken link leads nowhere. */
function destination(path: string): string | undefined {
  try {
    return realpathSync(path);
  } catch {
    if (dirname(path) === path || isLink(path)) return undefined;
    const parent = destination(dirname(path));
    return parent && join(parent, basename(path));
  }
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

function contains(place: string | undefined, path: string | undefined): boolean {
  if (!place || !path) return false;
  const way = relative(place, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** The absolute form of a path that a request names, if the workspace may use it. */
export function admit(path: string, reach: WorkspaceSettings['reach']): string {
  if (!reach) return resolve(path);
  const absolute = resolve(reach.root, path);
  const target = destination(absolute);
  if ([reach.root, ...reach.also].some((place) => contains(destination(place), target))) return absolute;
  throw new InputError(
    `${path} is outside ${reach.root}, the folder that is served.`,
    'Start "aliquot serve" with a --root that holds it.',
  );
}
