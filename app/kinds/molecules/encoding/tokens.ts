import type { TensorSchema } from '../../../dataset/encoder.ts';
import { defineTask } from '../../../runtime/task.ts';
import { counted } from '../../../runtime/wording.ts';
import { canonicalSmiles } from '../chemistry/canonical.ts';
import { type Encoding, offsetsOf, type Rows, tensorsFor } from './encoding.ts';

const PADDING = '<pad>';
const UNKNOWN = '<unk>';

/** A bracketed atom, a two-letter element, a ring number, a dative bond, or else one character. */
export function tokenise(smiles: string): string[] {
  return smiles.match(/\[[^\]]*\]|Cl|Br|%\(\d+\)|%\d\d|->|<-|./g) ?? [];
}

interface Input {
  lists: Rows<string[]>[];
  vocabulary: string[];
  /** Undefined for ragged. */
  length: number | undefined;
}

const tokenTask = defineTask('molecules.tokens', ({ lists, vocabulary, length }: Input) => {
  const numbers = new Map(vocabulary.map((token, number) => [token, number]));
  const unknown = vocabulary.indexOf(UNKNOWN);
  return tensorsFor(lists, (smiles) => {
    const rows = smiles.map((text) => tokenise(text).slice(0, length));
    const lengths = Int32Array.from(rows, (tokens) => tokens.length);
    const offsets = offsetsOf(lengths);
    const total = Number(offsets.data[rows.length]);
    const data = new Int32Array(length === undefined ? total : rows.length * length);
    rows.forEach((tokens, i) => {
      data.set(
        tokens.map((token) => numbers.get(token) ?? unknown),
        length === undefined ? Number(offsets.data[i]) : i * length,
      );
    });
    return {
      tokens: { dtype: 'int32', shape: length === undefined ? [total] : [rows.length, length], data },
      length: { dtype: 'int32', shape: [rows.length], data: lengths },
      ...(length === undefined && { offsets }),
    };
  });
});

/** Canonical SMILES, because the way a structure was written can betray its source, and so its label. */
export const tokens: Encoding = {
  async prepare({ dataset, recipe, job }, { train, kept }) {
    const smiles = await dataset.derived('canonical', null, job, (all, own) =>
      canonicalSmiles(all, dataset.chemistry.parent, own),
    );
    const known = new Set<string>();
    for (const row of train) for (const token of tokenise(smiles[row])) known.add(token);
    const vocabulary = [PADDING, UNKNOWN, ...[...known].sort()];

    const lengths = new Uint32Array(smiles.length);
    let novel = 0;
    for (const row of kept) {
      const own = tokenise(smiles[row]);
      lengths[row] = own.length;
      if (own.some((token) => !known.has(token))) novel++;
    }
    const length = recipe.encoding.ragged
      ? undefined
      : (recipe.encoding.length ?? lengths.reduce((a, b) => Math.max(a, b), 1));
    const cropped = lengths.filter((own) => own > (length ?? Infinity)).length;
    const layout: TensorSchema['layout'] = length ? { type: 'dense' } : { type: 'ragged', offsets: 'offsets' };
    return {
      tensors: [
        { name: 'tokens', dtype: 'int32', shape: [length ?? null], layout, names: vocabulary },
        { name: 'length', dtype: 'int32', shape: [], layout: { type: 'dense' } },
      ],
      fitted: { vocabulary },
      method: 'tokens of canonical SMILES, with a vocabulary taken from the training records',
      warnings: [
        ...(novel > 0
          ? [`Tokens that the training records lack became ${UNKNOWN} in ${counted(novel, 'molecule')}.`]
          : []),
        ...(cropped > 0
          ? [`--length ${length} crops ${counted(cropped, 'molecule')}. Raise it, or use --ragged.`]
          : []),
      ],
      bytes: (record) => 4 * (length ?? lengths[record] + 2) + 4,
      encode: (rowsOf) =>
        tokenTask({ lists: rowsOf((rows) => Array.from(rows, (row) => smiles[row])), vocabulary, length }),
    };
  },
};
