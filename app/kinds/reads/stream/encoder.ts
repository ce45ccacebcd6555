import type { Assignment } from '../../../dataset/assignment.ts';
import type { EncodedMembers, MemberEncoder } from '../../../dataset/encoder.ts';
import { BaseReader } from '../../../formats/sam/bases.ts';
import { contigNamesOf, type ReadFile } from '../../../formats/sam/file.ts';
import { BamRecord } from '../../../formats/sam/record.ts';
import { discard } from '../../../runtime/buffers.ts';
import { defineTask } from '../../../runtime/task.ts';
import { encodedBytes, type ResidueEncoding } from '../../residues/encoding.ts';
import { ReadRows } from '../encoding/rows.ts';
import { schemeOf } from '../encoding/scheme.ts';
import type { StreamContext } from './dataset.ts';
import { countReads } from './headcount.ts';
import { type Sorting, sortingOf, sortPart, type StreamedPart, withFile } from './sorting.ts';
import { partsOf } from './tally.ts';

/** A task holds its reads whole, however they are cropped. */
const MOST_BASES = 2 ** 24;

/** One split's reads. The size of their tensors is known only at the end, so until then their records are held. */
class Held {
  private readonly pieces: Buffer[] = [];
  private readonly numbers: Uint32Array;
  private readonly lengths: Int32Array;
  private count = 0;

  constructor(most: number) {
    this.numbers = new Uint32Array(most);
    this.lengths = new Int32Array(most);
  }

  add(record: BamRecord, starts: number[], rows: number[], first: number): void {
    const runs = [];
    for (let i = 0; i < rows.length;) {
      const start = starts[rows[i]];
      do {
        this.numbers[this.count] = first + rows[i];
        this.lengths[this.count++] = record.moveTo(starts[rows[i]]).length;
      } while (++i < rows.length && starts[rows[i]] === record.nextAt);
      runs.push(record.bytes.subarray(start, record.nextAt));
    }
    this.pieces.push(Buffer.concat(runs));
  }

  encode(encoding: ResidueEncoding, reader: BaseReader, contigs: string[]): Omit<EncodedMembers, 'part'> {
    const output = new ReadRows(encoding, this.lengths.subarray(0, this.count), reader);
    let i = 0;
    for (const piece of this.pieces) {
      const record = new BamRecord(piece);
      for (let at = 0; at < piece.length; at = record.nextAt) output.set(i++, record.moveTo(at));
      discard(piece);
    }
    return { members: this.numbers.subarray(0, this.count), rows: output.finish(contigs) };
  }
}

interface EncodeInput extends Sorting {
  file: ReadFile;
  parts: StreamedPart[];
  from: number;
  to: number;
  encoding: ResidueEncoding;
  strict: boolean;
}

const encodeStreamed = defineTask(
  'reads.encodeStreamed',
  async (input: EncodeInput, job): Promise<EncodedMembers[]> => {
    const { file, parts, from, to, encoding, strict } = input;
    const splits: (Held | undefined)[] = [];
    for (const part of parts) {
      job.check();
      const { record, starts, rows } = await sortPart(input, part, from, to);
      rows.forEach((own, split) => {
        if (own.length > 0) (splits[split] ??= new Held(to - from)).add(record, starts, own, part.first);
      });
      discard(record.bytes);
    }
    const [reader, contigs] = [new BaseReader(file, strict), contigNamesOf(file)];
    return splits.flatMap((held, part) => (held ? { part, ...held.encode(encoding, reader, contigs) } : []));
  },
);

export async function streamedEncoder(
  context: StreamContext,
  { assignment }: { assignment: Assignment },
): Promise<MemberEncoder> {
  const { recipe, dataset } = context;
  const { file, tally } = dataset;
  const meanLength = tally.totals.counts.bases / tally.totals.length;
  const { longest } = await countReads(context, assignment);
  const { scheme, ...how } = schemeOf(recipe.encoding, { longest, meanLength });
  const sorting = sortingOf(dataset, assignment);
  return {
    ...scheme,
    // One file's reads may be a hundred times as long as another's.
    runs: tally.lengths.map((count, source) => {
      const length = tally.bases[source] / Math.max(1, count);
      return { count, bytes: encodedBytes(how.encoding, length, 1), most: Math.ceil(MOST_BASES / length) };
    }),
    encodeMembers(from, to) {
      const parts = Array.from(partsOf(tally, from, to), (part) => withFile(dataset, part));
      return encodeStreamed({ ...sorting, ...how, file, parts, from, to });
    },
  };
}
