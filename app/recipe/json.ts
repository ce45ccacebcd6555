import { readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { decodeText } from '../formats/table/rows/charset.ts';
import { InputError, messageOf } from '../runtime/errors.ts';

/** Reads a recipe, a project or a manifest, which people also write by hand. */
export async function readJson(path: string, mostBytes: number): Promise<unknown> {
  const name = basename(path);
  const remedy = 'Check that it is a whole recipe, project or manifest.';
  if ((await stat(path)).size > mostBytes) throw new InputError(`${name} is too large for a recipe.`, remedy);
  const { text } = decodeText(await readFile(path), name, { charset: 'utf-8' });
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const place = position ? `, from line ${text.slice(0, Number(position)).split('\n').length} on` : '';
    throw new InputError(`${name} is not JSON${place}.`, remedy);
  }
}
