// The host may run on another system than the window, so both separators count.

export function nameOf(path: string): string {
  return path.split(/[\\/]/).filter(Boolean).at(-1) ?? path;
}

/** A path without its last name, ending in a separator if anything is left. */
export function folderOf(path: string): string {
  return path.replace(/[^\\/]*$/, '');
}

export function isAbsolute(path: string): boolean {
  return /^([\\/]|[a-z]:[\\/])/i.test(path);
}

/** A name for something made from a source: `data/tox21.csv.gz` and `-split.csv` give `tox21-split.csv`. */
export function derivedName(source: string, ending: string): string {
  const name = nameOf(source).replace(/^molnet:/, '');
  return name.replace(/\.b?gz$/i, '').replace(/(?<=.)\.[^.]*$/, '') + ending;
}
