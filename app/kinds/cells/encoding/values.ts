// What an export says of a matrix that does not hold counts, and what it refuses to do to one.
import { flagOf } from '../../../dataset/optionText.ts';
import { InputError } from '../../../runtime/errors.ts';
import { listed } from '../../../runtime/wording.ts';
import type { CellContext } from '../dataset.ts';
import type { MatrixInfo } from '../source/contents.ts';
import { countsRemedy, inWords, lookOf } from '../source/describe.ts';
import { signs } from '../source/scale.ts';

/** `aside` follows the matrix's name in the sentence on the method. */
export function describeValues(
  { dataset, recipe }: CellContext,
  matrix: MatrixInfo,
): { aside: string; warnings: string[] } {
  const [step] = (['normalize', 'log1p'] as const).filter((key) => recipe.encoding[key]).map(flagOf);
  if (step && Number.isNaN(matrix.fill)) {
    throw new InputError(
      `${step} cannot apply to the NaN that --join outer gives where a dense matrix lacks a gene.`,
      'Use --join inner, or store the matrices as sparse, whose gaps are 0.',
    );
  }
  const look = lookOf(dataset.joined);
  const { scales } = look;
  if (scales.every(({ scale }) => scale === 'counts')) return { aside: '', warnings: [] };

  if (scales.length > 1) {
    const mixed = listed(scales.map(({ scale, file }) => `${inWords(scale)} in ${file}`));
    const alike = step ?? (recipe.encoding.variableGenes && flagOf('variableGenes'));
    if (alike && scales.some(({ scale }) => scale === 'logged' || scale === 'scaled')) {
      throw new InputError(`${matrix.name} looks ${mixed}, and ${alike} would treat them alike.`, countsRemedy(look));
    }
    // The dataset has warned of it.
    return { aside: ` (which look ${mixed})`, warnings: [] };
  }
  const [{ scale }] = scales;
  const effect =
    step && scale === 'logged' ? `${step} treats them as counts all the same` : 'the tensor does not hold counts';
  return {
    aside: ` (which look ${scale} already)`,
    warnings: [
      `${matrix.name} looks ${scale} already, since it holds ${signs[scale]}: ${effect}. ${countsRemedy(look)}`,
    ],
  };
}
