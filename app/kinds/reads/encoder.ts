import type { Encoder } from '../../dataset/encoder.ts';
import { BaseReader } from '../../formats/sam/bases.ts';
import { contigNamesOf } from '../../formats/sam/file.ts';
import { defineTask } from '../../runtime/task.ts';
import { encodedBytes, type ResidueEncoding } from '../residues/encoding.ts';
import type { ReadContext, ReadDataset } from './dataset.ts';
import { ReadRows } from './encoding/rows.ts';
import { schemeOf } from './encoding/scheme.ts';
import { type Excerpt, excerptOfRows, fieldOfRows, partIndex, visitRows } from './source/excerpt.ts';
import { readField } from './source/fields.ts';

interface EncodeInput {
  excerpt: Excerpt;
  lists: Uint32Array[];
  encoding: ResidueEncoding;
  /** Whether an `=` that no reference explains is an error. */
  strict: boolean;
}

const encodeReads = defineTask('reads.encode', async ({ excerpt, lists, encoding, strict }: EncodeInput, job) => {
  const reader = new BaseReader(excerpt.file, strict);
  const outputs = lists.map((rows) => new ReadRows(encoding, fieldOfRows(excerpt, rows, 'length'), reader));
  await visitRows(excerpt, lists, job, (record, i, list) => outputs[list].set(i, record));
  const contigs = contigNamesOf(excerpt.file);
  return outputs.map((output) => output.finish(contigs));
});

/** Looks up lengths by record. It is quick for ascending records, since it keeps the last part that it read. */
function lengthReader({ store, parts }: Excerpt): (row: number) => number {
  let first = 0;
  let lengths = new Int32Array(0);
  return (row) => {
    if (row < first || row >= first + lengths.length) {
      const part = parts[partIndex(parts, row)];
      first = part.first;
      lengths = readField(store, part, 'length');
    }
    return lengths[row - first];
  };
}

function measureKept(
  { whole }: ReadDataset,
  kept: Uint32Array,
  limit: number,
): Record<'longest' | 'bases' | 'cropped', number> {
  const lengthOf = lengthReader(whole);
  let longest = 0;
  let bases = 0;
  let cropped = 0;
  for (let i = 0; i < kept.length; i++) {
    const length = lengthOf(kept[i]);
    longest = Math.max(longest, length);
    bases += length;
    if (length > limit) cropped++;
  }
  return { longest, bases, cropped };
}

export async function readEncoder({ recipe, dataset }: ReadContext, { kept }: { kept: Uint32Array }): Promise<Encoder> {
  const { whole } = dataset;
  const lengthOf = lengthReader(whole);
  const measures = measureKept(dataset, kept, recipe.encoding.length ?? Infinity);
  const { scheme, encoding, strict } = schemeOf(recipe.encoding, {
    ...measures,
    meanLength: measures.bases / kept.length,
  });
  const paddedBytes = encodedBytes(encoding, 0, 1);
  return {
    ...scheme,
    bytes: encoding.ragged ? (record) => encodedBytes(encoding, lengthOf(record), 1) : () => paddedBytes,
    encode: (lists) => encodeReads({ excerpt: excerptOfRows(whole, lists), lists, encoding, strict }),
  };
}
