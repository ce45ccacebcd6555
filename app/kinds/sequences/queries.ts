import * as z from 'zod';
import { type Value, valueAt } from '../../dataset/column.ts';
import { noInput, recordList } from '../../dataset/queries.ts';
import { defineQuery } from '../../dataset/request.ts';
import { InputError } from '../../runtime/errors.ts';
import { alignmentOptions } from '../residues/neighbours/options.ts';
import type { SequenceContext, SequenceDataset } from './dataset.ts';
import { readRegion } from './explore/region.ts';
import { countMotif, findHits, matchHeaders, sortByName } from './explore/search.ts';
import { asText } from './records/letters.ts';
import { RecordReader } from './records/records.ts';
import { alignRecords } from './similarity.ts';

const FIRST_RESIDUES = 64;

/** A record as a list shows it, and where it lies on the file's sequence `sequence`. */
export interface SequenceRow {
  id: string;
  description: string;
  firstResidues: string;
  start: number;
  length: number;
  sequence: number;
  sequenceName: string;
  sequenceLength: number;
  /** One for each column that was asked for. */
  values: Value[];
}

function checkBelow(indices: number[], count: number, { name }: SequenceDataset): void {
  const stray = indices.find((index) => index >= count);
  if (stray !== undefined) throw new InputError(`${name} has no record ${stray}.`);
}

async function rowsOf({ dataset }: SequenceContext, records: number[], columns: string[]): Promise<SequenceRow[]> {
  checkBelow(records, dataset.length, dataset);
  const { parent, start, lengths, file } = dataset.pieces;
  const reader = new RecordReader(dataset.pieces);
  const annotations = new Map(Object.entries(dataset.annotations(Uint32Array.from(records))));
  return records.map((row, i) => ({
    id: dataset.id(row),
    description: reader.description(row),
    firstResidues: asText(reader.residues(row, 0, FIRST_RESIDUES)),
    start: start[row],
    length: lengths[row],
    sequence: parent[row],
    sequenceName: reader.parentName(row),
    sequenceLength: file.lengths.at(parent[row]) ?? 0,
    values: columns.map((name) => {
      const column = annotations.get(name);
      return column ? valueAt(column, i) : null;
    }),
  }));
}

const index = z.int().min(0);
const motif = z.string().max(5000);

export const sequenceQueries = {
  'sequences.rows': defineQuery(
    z.strictObject({ records: recordList, columns: z.array(z.string()).default([]) }),
    (context: SequenceContext, { records, columns }) => rowsOf(context, records, columns),
  ),

  'sequences.byName': defineQuery(noInput, (context: SequenceContext) =>
    context.stage('by name', null, ({ dataset, job }) => job.run(sortByName(dataset.pieces))),
  ),

  'sequences.search': defineQuery(
    z.strictObject({ text: z.string().max(1000) }),
    (context: SequenceContext, { text }) => context.job.run(matchHeaders({ records: context.dataset.pieces, text })),
  ),

  'sequences.motif': defineQuery(z.strictObject({ motif }), (context: SequenceContext, { motif }) =>
    context.stage('motif', motif, ({ dataset, job }) => countMotif(dataset, motif, job)),
  ),

  'sequences.hits': defineQuery(
    z.strictObject({ sequence: index, motif }),
    async ({ dataset, job }: SequenceContext, input) => {
      const { file } = dataset.pieces;
      checkBelow([input.sequence], file.lengths.length, dataset);
      return job.run(findHits({ ...input, file, alphabet: dataset.alphabet }));
    },
  ),

  'sequences.alignment': defineQuery(
    z.strictObject({ first: index, second: index, minOverlap: alignmentOptions.minOverlap }),
    async ({ dataset, job }: SequenceContext, pair) => {
      checkBelow([pair.first, pair.second], dataset.length, dataset);
      return job.run(alignRecords({ ...pair, records: dataset.pieces, alphabet: dataset.alphabet }));
    },
  ),

  'sequences.region': defineQuery(
    z.strictObject({ sequence: index, start: index, end: index }),
    async ({ dataset }: SequenceContext, input) => {
      checkBelow([input.sequence], dataset.pieces.file.lengths.length, dataset);
      return readRegion({ ...input, records: dataset.pieces, alphabet: dataset.alphabet });
    },
  ),
};
