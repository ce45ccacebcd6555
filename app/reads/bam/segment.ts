import { BgzfFile } from '../../bgzf/file.ts';
import { InputError } from '../../runtime/errors.ts';
import { formatCount } from '../../runtime/wording.ts';
import type { Batch, ReadFile, Segment } from '../file.ts';
import { BamRecord, FIXED_BYTES } from '../record.ts';
import { BlockStream } from './stream.ts';

/**
 * The first place that looks like the start of a record. htslib begins every block with one, but other writers, and
 * long reads, run across blocks. The scan checks each guess against the end of the segment before.
 */
function guessSkip(bytes: Buffer, contigCount: number): number {
  const record = new BamRecord(bytes);
  const plausible = (at: number): boolean =>
    at + FIXED_BYTES > bytes.length || (!record.moveTo(at).layoutFault(contigCount) && !bytes[record.cigarAt - 1]);
  let at = 0;
  while (at + FIXED_BYTES <= bytes.length && !(plausible(at) && plausible(at + record.size))) at++;
  return at;
}

export function readBamSegment({ path, name, contigCount }: ReadFile, segment: Segment): Batch {
  return BgzfFile.with(path, (file) => {
    const stream = new BlockStream(file, segment.end, file.inflate(segment));
    let record = new BamRecord(stream.bytes);
    const skip = segment.skip ?? guessSkip(stream.bytes, contigCount);
    let at = skip;

    const reach = (count: number): void => {
      if (!stream.reach(at + count)) {
        throw new InputError(`${name} is truncated: it ends inside a read.`, 'Copy or download it again.');
      }
      if (record.bytes !== stream.bytes) record = new BamRecord(stream.bytes);
      record.moveTo(at);
    };
    const refuse = (fault: string | undefined): void => {
      if (!fault) return;
      throw new InputError(
        `${name} is damaged: a read in the blocks from byte ${formatCount(segment.start)} on ${fault}.`,
        'Copy it again, or write it again with samtools.',
      );
    };

    const starts = [];
    for (; at < segment.size; at += record.size) {
      reach(FIXED_BYTES);
      refuse(record.layoutFault(contigCount));
      reach(record.size);
      refuse(record.contentFault());
      starts.push(at);
    }
    return { bytes: stream.bytes, starts, skip, overhang: at - segment.size };
  });
}
