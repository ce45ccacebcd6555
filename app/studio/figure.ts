import { basename, extname } from 'node:path';
import { writeAtomically } from '../runtime/atomic.ts';
import { InputError } from '../runtime/errors.ts';

/** A PNG is in base 64. The name must have the format's ending, so a slip in the dialog cannot replace a data file. */
export async function saveFigure(path: string, figure: { svg: string } | { png: string }): Promise<void> {
  const ending = 'svg' in figure ? '.svg' : '.png';
  if (extname(path).toLowerCase() !== ending) {
    throw new InputError(`The chart was not saved as ${basename(path)}.`, `Choose a name that ends in ${ending}.`);
  }
  await writeAtomically(path, 'svg' in figure ? figure.svg : Buffer.from(figure.png, 'base64'));
}
