import { basename, extname } from 'node:path';
import { InputError } from '../../runtime/errors.ts';
import { followed, type Sort, writeOutput } from '../../runtime/files/output.ts';

const remedy = 'Choose another name.';
const SVG: Sort = { noun: 'a chart', start: /^<svg [^>]*class="plot-/, remedy };
/** Nothing tells a chart from any other picture, so only the user can say that one may go. */
const PNG: Sort = { noun: 'known to be a chart', remedy };

/**
 * A PNG is in base 64. The name, and that of a link's target, must have the format's ending, so a slip in the dialog
 * cannot replace a data file.
 */
export async function saveFigure(
  path: string,
  figure: { svg: string } | { png: string },
  force?: boolean,
): Promise<void> {
  const ending = 'svg' in figure ? '.svg' : '.png';
  for (const name of [path, await followed(path)]) {
    if (extname(name).toLowerCase() === ending) continue;
    throw new InputError(`The chart was not saved as ${basename(name)}.`, `Choose a name that ends in ${ending}.`);
  }
  const content = 'svg' in figure ? figure.svg : Buffer.from(figure.png, 'base64');
  await writeOutput({ out: path, force, inputs: [] }, 'svg' in figure ? SVG : PNG, content);
}
