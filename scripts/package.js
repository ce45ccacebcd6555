// Packages the built app for this system: its installers or, with --dir, only the folder that they would install.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'electron-builder';
import { root } from './shell.js';

const { values } = parseArgs({ options: { dir: { type: 'boolean' }, out: { type: 'string', default: 'release' } } });

/**
 * Packages the Electron in ELECTRON_OVERRIDE_DIST_PATH, if that is set, in place of a downloaded one.
 * @returns {import('electron-builder').Configuration}
 */
function chosenElectron() {
  const electronDist = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  if (!electronDist) return {};
  const electronVersion = readFileSync(join(electronDist, 'version'), 'utf8').trim().replace(/^v/, '');
  // This fuse came with Electron 29, and setting one that is not there is an error.
  const lacksFuse = parseInt(electronVersion) < 29;
  const electronFuses = lacksFuse ? { grantFileProtocolExtraPrivileges: /** @type {never} */ (null) } : {};
  return { electronDist, electronVersion, electronFuses };
}

await build({
  projectDir: root,
  dir: values.dir,
  publish: 'never',
  config: { extends: 'electron-builder.yml', directories: { output: values.out }, ...chosenElectron() },
});
