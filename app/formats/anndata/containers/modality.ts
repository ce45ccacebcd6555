import { InputError } from '../../../runtime/errors.ts';
import { listed } from '../../../runtime/wording.ts';

const EXPRESSION = /^(rna|gex|gene.?expression)$/i;

export interface Choice {
  /** Undefined if the source has no modalities. */
  modality?: string;
  /** All that --modality can name. */
  modalities: string[];
  warnings: string[];
}

/**
 * The modality that is `wanted`, or else the only one, or else the one that is named as gene expression is.
 * `also` ends the advice on how to choose.
 */
export function chooseModality(name: string, modalities: string[], wanted: string | undefined, also = ''): Choice {
  if (modalities.length === 0) {
    return { modalities, warnings: wanted ? [`${name} has no modalities, so --modality does not apply to it.`] : [] };
  }
  const quoted = (names: string[]) =>
    listed(
      names.map((each) => `"${each}"`),
      20,
    );
  if (wanted && !modalities.includes(wanted)) {
    throw new InputError(`${name} has no modality "${wanted}".`, `It has ${quoted(modalities)}.`);
  }
  if (wanted || modalities.length === 1) return { modality: wanted ?? modalities[0], modalities, warnings: [] };
  const likely = modalities.filter((each) => EXPRESSION.test(each));
  if (likely.length !== 1)
    throw new InputError(`${name} holds ${quoted(modalities)}.`, `Choose one with --modality${also}.`);
  const others = quoted(modalities.filter((each) => each !== likely[0]));
  const warning = `Of ${name}, "${likely[0]}" is read and not ${others}. Choose another with --modality${also}.`;
  return { modality: likely[0], modalities, warnings: [warning] };
}
