import { BgzfFile } from '../bgzf/file.ts';
import type { Leg, ReadFile } from '../sam/file.ts';
import { BamRecord, FIXED_BYTES } from '../sam/record.ts';
import type { Place } from '../sam/signposts.ts';
import { checkLayout, checkName, endsInsideRead } from './segment.ts';

/** The records from a place on, as each block completes some. No block is inflated before it is needed, or twice. */
export function* readBamOnward(file: ReadFile, from: Place): Generator<Leg> {
  const bgzf = new BgzfFile(file.path);
  // The record that is still unfinished: its pieces, their length, and what that must come to.
  let [pieces, held, needed]: [Buffer[], number, number] = [[], 0, FIXED_BYTES];
  let { skip } = from;
  try {
    for (const block of bgzf.blocks(from.start)) {
      const content = bgzf.inflate(block).subarray(skip);
      skip = Math.max(0, skip - block.size);
      if (content.length > 0) pieces.push(content);
      if ((held += content.length) < needed) continue;

      const record = new BamRecord(pieces.length > 1 ? Buffer.concat(pieces) : content);
      const starts = [];
      let at = 0;
      for (; at + FIXED_BYTES <= held; at = record.nextAt) {
        checkLayout(file, record.moveTo(at), from.start);
        if (record.nextAt > held) break;
        checkName(file, record, from.start);
        starts.push(at);
      }
      needed = at + FIXED_BYTES <= held ? record.nextAt - at : FIXED_BYTES;
      held -= at;
      pieces = held > 0 ? [record.bytes.subarray(at)] : [];
      if (starts.length === 0) continue;
      yield { bytes: record.bytes, starts, from, start: block.start, end: block.end };
      from = held > 0 ? { start: block.start, skip: block.size - held } : { start: block.end, skip: 0 };
    }
    if (held > 0) throw endsInsideRead(file.name);
  } finally {
    bgzf.close();
  }
}
