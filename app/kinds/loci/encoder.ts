import { dtypeBytes, type EncodedRows, type Encoder, type Tensor } from '../../dataset/encoder.ts';
import type { TaskCall } from '../../runtime/job.ts';
import { defineTask } from '../../runtime/task.ts';
import type { LocusContext } from './dataset.ts';
import { baseCountsEncoding } from './encoding/baseCounts.ts';
import type { Encoding } from './encoding/encoding.ts';
import { pileupEncoding } from './encoding/pileup.ts';
import { profileEncoding } from './encoding/profile.ts';

const encodings = { profile: profileEncoding, 'base-counts': baseCountsEncoding, pileup: pileupEncoding };

const withTables = defineTask(
  'loci.encode',
  async (work: { encode: TaskCall<Record<string, Tensor>[]>; tables: EncodedRows['table'][] }, job) =>
    (await job.run(work.encode)).map((tensors, list): EncodedRows => ({ tensors, table: work.tables[list] })),
);

export function encodingOf(context: LocusContext): Encoding {
  return encodings[context.recipe.encoding.encoding ?? 'profile'](context);
}

export async function locusEncoder(context: LocusContext): Promise<Encoder> {
  const { dataset } = context;
  const encoding = encodingOf(context);
  const sizes = encoding.tensors.map(({ dtype, shape }) =>
    shape.reduce<number>((size, axis) => size * (axis ?? 1), dtypeBytes[dtype]),
  );
  const bytes = sizes.reduce((sum, size) => sum + size, 0);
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
