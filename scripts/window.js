import { join } from 'node:path';
import { runnerImport } from 'vite';
import { root } from './shell.js';

/**
 * Starts the built window in Chromium, with the steps that the end-to-end tests drive it by.
 * @param {string} folder the served root
 * @param {Record<string, string>} [env]
 */
export async function launchWindow(folder, env) {
  /** @param {string} name of a TypeScript module, which Node 20 cannot import by itself */
  const load = async (name) => (await runnerImport(join(root, 'e2e', name), { configFile: false })).module;
  const hosts = /** @type {typeof import('../e2e/hosts.ts')} */ (await load('hosts.ts'));
  const steps = /** @type {typeof import('../e2e/window.ts')} */ (await load('window.ts'));
  if (!hosts.chromiumProgram()) return undefined;
  const running = await hosts.launchChromium({ files: [], folder, env });
  running.page.setDefaultTimeout(300_000);
  return { ...running, ...steps };
}
