import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { MOLNET_PREFIX } from '../../app/molnet/catalogue.ts';
import { defaultCacheFolder } from '../../app/runtime/cache.ts';
import type { WorkspaceSettings } from '../workspace/settings.ts';

/** The files on Electron's command line. Unless the app is packaged, the first plain word is the app's own folder. */
export function filesIn(argv: string[], folder: string, packaged: boolean): string[] {
  const words = argv.filter((word, i) => i > 0 && !word.startsWith('-') && argv[i - 1] !== '-r');
  return words.slice(packaged ? 0 : 1).map((word) => (word.startsWith(MOLNET_PREFIX) ? word : resolve(folder, word)));
}

export function settingsIn(argv: string[]): WorkspaceSettings {
  const threads = argv.map((word) => /^--threads=([1-9]\d*)$/.exec(word)?.[1]).find(Boolean);
  return {
    threads: threads ? Number(threads) : availableParallelism(),
    cacheFolder: argv.includes('--no-cache') ? undefined : defaultCacheFolder(),
  };
}
