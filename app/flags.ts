/** The flag of a recipe's option: `minMapq` is `--min-mapq`. */
export function flagOf(key: string): string {
  return key === 'pins' ? '--pin' : `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
