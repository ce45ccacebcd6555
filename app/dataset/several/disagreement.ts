import { InputError } from '../../runtime/errors.ts';

/** The error for two files that cannot be one dataset. Each clause follows its file's name: "holds reads". */
export function disagreement(
  [one, ofOne]: [file: string, clause: string],
  [other, ofOther]: [file: string, clause: string],
  remedy = 'Open them separately.',
): InputError {
  return new InputError(`${one} ${ofOne}, but ${other} ${ofOther}, so they cannot be one dataset.`, remedy);
}

/** Throws unless `say` has the same clause for every file for which it has one. */
export function checkAgreement<File extends { name: string }>(
  files: readonly File[],
  say: (file: File, i: number) => string | undefined,
  remedy?: string,
): void {
  let first: [string, string] | undefined;
  files.forEach((file, i) => {
    const clause = say(file, i);
    if (clause === undefined) return;
    first ??= [file.name, clause];
    if (clause !== first[1]) throw disagreement(first, [file.name, clause], remedy);
  });
}
