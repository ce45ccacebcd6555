// What the files of a dataset are called. The window loads this too.
import { counted } from '../../runtime/wording.ts';

/** A file, and what messages call it. */
export interface Named {
  path: string;
  name: string;
}

export function sourcePaths({ path, morePaths = [] }: { path: string; morePaths?: string[] }): string[] {
  return [path, ...morePaths];
}

/** The part of a recipe's source that names these files. */
export function sourceOfPaths([path, ...morePaths]: readonly string[]): { path: string; morePaths?: string[] } {
  return morePaths.length > 0 ? { path, morePaths } : { path };
}

/** Each file's name, with as many folders as tell apart those of one name, and "/" between them on every system. */
export function tellingNames(paths: readonly string[]): string[] {
  const parts = paths.map((path) => path.split(/^([a-z]:|\\\\)/i.test(path) ? /[\\/]/ : '/').filter(Boolean));
  const nameOf = (file: number, depth: number): string => parts[file].slice(-depth).join('/');
  const namesakes = new Map<string, number[]>();
  parts.forEach((_, file) => namesakes.get(nameOf(file, 1))?.push(file) ?? namesakes.set(nameOf(file, 1), [file]));
  const names: string[] = [];
  for (const files of namesakes.values()) {
    const deepest = Math.max(...files.map((file) => parts[file].length));
    let depth = 1;
    while (depth < deepest && new Set(files.map((file) => nameOf(file, depth))).size < files.length) depth++;
    for (const file of files) names[file] = nameOf(file, depth);
  }
  return names;
}

/** "a.csv", "a.csv + b.csv", "a.csv + 7 more files". Messages use it as they do the name of one file. */
export function nameOfAll(files: readonly { name: string }[]): string {
  const names = files.map(({ name }) => name);
  return (names.length > 2 ? [names[0], counted(names.length - 1, 'more file')] : names).join(' + ');
}
