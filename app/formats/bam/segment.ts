import { InputError } from '../../runtime/errors.ts';
import { formatCount } from '../../runtime/wording.ts';
import { BgzfFile } from '../bgzf/file.ts';
import { type Batch, type ReadFile, type Segment, SEGMENT_BYTES } from '../sam/file.ts';
import { BamRecord, FIXED_BYTES } from '../sam/record.ts';
import { BlockStream } from './stream.ts';

/** The records that begin in the blocks that start from `start` to before `end`, after the first `skip` bytes. */
export interface Stretch {
  start: number;
  end: number;
  skip: number;
}

/** Reads shrink three- to tenfold. Small files of repeated reads shrink more, and are harmless. */
const MAX_INFLATION = 200;
const ALWAYS_ALLOWED = 2 ** 28;

function* runsOf({ path, name }: ReadFile, stretches: Stretch[]): Generator<Segment> {
  const file = new BgzfFile(path);
  let inflated = 0;
  try {
    for (const { start, end, skip } of stretches) {
      for (const run of file.runs(SEGMENT_BYTES, start, end)) {
        inflated += run.size;
        if (inflated > Math.max(ALWAYS_ALLOWED, MAX_INFLATION * run.end)) {
          throw new InputError(
            `${name} unpacks to more than ${MAX_INFLATION} times its size, which real reads do not.`,
            'If it is sound, write it uncompressed with samtools view -u.',
          );
        }
        yield run.start === start ? { ...run, skip } : run;
      }
    }
  } finally {
    file.close();
  }
}

export function segmentsOf(file: ReadFile, stretches: Stretch[]): Iterable<Segment> {
  return { [Symbol.iterator]: () => runsOf(file, stretches) };
}

/**
 * The first place that looks like the start of a record. htslib begins every block with one, but other writers, and
 * long reads, run across blocks. The scan checks each guess against the end of the segment before.
 */
function guessSkip(bytes: Buffer, contigCount: number): number {
  const record = new BamRecord(bytes);
  const plausible = (at: number): boolean =>
    at + FIXED_BYTES > bytes.length || (!record.moveTo(at).layoutFault(contigCount) && !bytes[record.cigarAt - 1]);
  let at = 0;
  while (at + FIXED_BYTES <= bytes.length && !(plausible(at) && plausible(record.nextAt))) at++;
  return at;
}

export function endsInsideRead(name: string): InputError {
  return new InputError(`${name} is truncated: it ends inside a read.`, 'Copy or download it again.');
}

function damagedRead({ name }: ReadFile, block: number, fault: string): InputError {
  return new InputError(
    `${name} is damaged: a read in the blocks from byte ${formatCount(block)} on ${fault}.`,
    'Copy it again, or write it again with samtools.',
  );
}

/** Needs only the record's fixed fields. */
export function checkLayout(file: ReadFile, record: BamRecord, block: number): void {
  const fault = record.layoutFault(file.contigCount);
  if (fault) throw damagedRead(file, block, fault);
}

export function checkName(file: ReadFile, record: BamRecord, block: number): void {
  if (record.bytes[record.cigarAt - 1] !== 0) throw damagedRead(file, block, 'has a name with no end');
}

/** A cursor over the stream, which has grown to `length`. */
function grown(stream: BlockStream, length: number, name: string): BamRecord {
  if (stream.reach(length)) return new BamRecord(stream.bytes);
  throw endsInsideRead(name);
}

/** Adds the place of each record from `at` on to `starts`, and gives the end of the last. */
function walk(file: ReadFile, segment: Segment, stream: BlockStream, at: number, starts: number[]): number {
  let record = new BamRecord(stream.bytes);
  for (; at < segment.size; at = record.nextAt) {
    if (at + FIXED_BYTES > record.bytes.length) record = grown(stream, at + FIXED_BYTES, file.name);
    checkLayout(file, record.moveTo(at), segment.start);
    if (record.nextAt > record.bytes.length) record = grown(stream, record.nextAt, file.name).moveTo(at);
    checkName(file, record, segment.start);
    starts.push(at);
  }
  return at;
}

export function readBamSegment(file: ReadFile, segment: Segment): Batch {
  return BgzfFile.with(file.path, (bgzf) => {
    const stream = new BlockStream(bgzf, segment.end, bgzf.inflate(segment));
    const skip = segment.skip ?? guessSkip(stream.bytes, file.contigCount);
    const starts: number[] = [];
    const end = walk(file, segment, stream, skip, starts);
    return { bytes: stream.bytes, starts, skip, overhang: end - segment.size };
  });
}
