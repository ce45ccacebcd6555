import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../shell.js';

/**
 * The licences of the packages that a bundle took code from.
 * @param {string[]} inputs the bundled files, from the project's folder
 */
export function noticesFor(inputs) {
  const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...packages].sort().map((path) => {
    const folder = join(root, path);
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
    return [`## ${name} ${version} (${license})`, ...texts].join('\n\n');
  });
  return `# Licences of the code bundled here\n\n${notices.join('\n\n')}\n`;
}
