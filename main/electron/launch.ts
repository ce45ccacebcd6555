import { resolve } from 'node:path';
import { namesSet } from '../../app/formats/molnet/catalogue.ts';
import { defaultCacheFolder } from '../../app/runtime/cache.ts';
import type { WorkspaceSettings } from '../workspace/settings.ts';

/** The variable in which the command line hands its settings to the app. */
export const LAUNCH_SETTINGS = 'ALIQUOT_LAUNCH_SETTINGS';

/** What the app prints for the command line once the window is up. */
export const WINDOW_OPENED = 'window opened';

export function launchedByCommand(): boolean {
  return LAUNCH_SETTINGS in process.env;
}

export function launchSettings(): WorkspaceSettings {
  const given = process.env[LAUNCH_SETTINGS];
  return given ? (JSON.parse(given) as WorkspaceSettings) : { cacheFolder: defaultCacheFolder() };
}

/** The files on Electron's command line. Unless the app is packaged, the first plain word is the app's own folder. */
export function filesIn(argv: string[], folder: string, packaged: boolean): string[] {
  const words = argv.filter((word, i) => i > 0 && !word.startsWith('-') && argv[i - 1] !== '-r');
  return words.slice(packaged ? 0 : 1).map((word) => (namesSet(word) ? word : resolve(folder, word)));
}
