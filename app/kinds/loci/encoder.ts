import { dtypeBytes, type EncodedRows, type Encoder, type Tensor } from '../../dataset/encoder.ts';
import { flagOf } from '../../dataset/optionText.ts';
import { UsageError } from '../../runtime/errors.ts';
import type { TaskCall } from '../../runtime/job.ts';
import { defineTask } from '../../runtime/task.ts';
import { formatBytes } from '../../runtime/wording.ts';
import type { LocusContext } from './dataset.ts';
import { baseCountsEncoding } from './encoding/baseCounts.ts';
import type { Encoding } from './encoding/encoding.ts';
import { pileupEncoding } from './encoding/pileup.ts';
import { pileupOptions } from './encoding/pileupOptions.ts';
import { profileEncoding } from './encoding/profile.ts';
import { profileOptions } from './encoding/profileOptions.ts';

const encodings = { profile: profileEncoding, 'base-counts': baseCountsEncoding, pileup: pileupEncoding };
const ownOptions = { profile: ['trackLength', ...Object.keys(profileOptions)], pileup: Object.keys(pileupOptions) };

/** Eight times what Borzoi's 7,611 tracks take. */
const MOST_ROW_BYTES = 1.5e9;

const withTables = defineTask(
  'loci.encode',
  async (work: { encode: TaskCall<Record<string, Tensor>[]>; tables: EncodedRows['table'][] }, job) =>
    (await job.run(work.encode)).map((tensors, list): EncodedRows => ({ tensors, table: work.tables[list] })),
);

export function encodingOf(context: LocusContext): Encoding {
  const { source, encoding: chosen } = context.recipe;
  const { encoding = 'profile' } = chosen;
  const given: Record<string, unknown> = { ...chosen, trackLength: source.trackLength };
  for (const [other, keys] of Object.entries(ownOptions)) {
    const key = keys.find((one) => given[one] !== undefined && given[one] !== false);
    if (!key || other === encoding) continue;
    throw new UsageError(`${flagOf(key)} is for the ${other} encoding, and this is ${encoding}.`, 'Leave it out.');
  }
  return encodings[encoding](context);
}

export async function locusEncoder(context: LocusContext): Promise<Encoder> {
  const { dataset } = context;
  const encoding = encodingOf(context);
  const sizes = encoding.tensors.map(({ dtype, shape }) =>
    shape.reduce<number>((size, axis) => size * (axis ?? 1), dtypeBytes[dtype]),
  );
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
  if (bytes > MOST_ROW_BYTES) {
    throw new UsageError(
      `One locus would take ${formatBytes(bytes)}, over the limit of ${formatBytes(MOST_ROW_BYTES)}.`,
      'Choose a shorter --length, a larger --bin or fewer --rows.',
    );
  }
  const tableOf = (rows: Uint32Array): EncodedRows['table'] => ({
    id: { type: 'text', values: Array.from(rows, (row) => dataset.id(row)) },
    ...dataset.table(rows),
  });
  return {
    ...encoding,
    rowsPerRecord: 1,
    fitted: {},
    bytes: () => bytes,
    encode: (lists) => withTables({ encode: encoding.encode(lists), tables: lists.map(tableOf) }),
  };
}
