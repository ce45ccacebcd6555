import { DROPPED } from '../../../dataset/assignment.ts';
import { asCategories, type Column } from '../../../dataset/column.ts';
import { InputError, UsageError } from '../../../runtime/errors.ts';
import { counted, listed } from '../../../runtime/wording.ts';
import type { Pin } from '../options.ts';
import { drop, FREE, type Placement } from './problem.ts';
import { countParts, SIZE_TOLERANCE } from './targets.ts';

type ColumnReader = (name: string) => Promise<Column>;

/** Places the pinned records. One that is unreadable or fails a filter stays dropped. */
export async function applyPins(start: Placement, pins: Pin[], names: string[], read: ColumnReader): Promise<void> {
  if (pins.length === 0) return;
  const pinned = new Uint8Array(start.split.length).fill(FREE);
  for (const pin of pins) {
    const part = pin.split === 'dropped' ? DROPPED : names.indexOf(pin.split);
    if (part < 0) {
      throw new UsageError(
        `Records are pinned to ${pin.split}, but the splits are ${listed(names)}.`,
        'Pin them to one of those.',
      );
    }
    if ('records' in pin) {
      for (const [first, end] of pin.records) {
        if (end > pinned.length) {
          throw new InputError(
            `The record with index ${end - 1} is pinned, but the source has only ${counted(pinned.length, 'record')}.`,
            'Remove the pin, or open the file as it was when the pin was made.',
          );
        }
        pinned.fill(part, first, end);
      }
      continue;
    }
    const chosen = await matching(pin, read);
    const within = pin.within ? await matching(pin.within, read) : chosen;
    let count = 0;
    for (let record = 0; record < pinned.length; record++) {
      if (!chosen[record] || !within[record]) continue;
      pinned[record] = part;
      count++;
    }
    if (count === 0 && pin.within) {
      const [first, second] = [pin, pin.within].map(({ column, values }) => `${column}=${values.join(',')}`);
      throw new InputError(`No record has both ${first} and ${second}.`, 'Change or remove the pin.');
    }
  }
  for (let record = 0; record < pinned.length; record++) {
    if (start.split[record] === DROPPED) continue;
    if (pinned[record] === DROPPED) drop(start, record, 'excluded');
    else start.split[record] = pinned[record];
  }
}

async function matching(
  { column, values }: { column: string; values: string[] },
  read: ColumnReader,
): Promise<Uint8Array> {
  const source = await read(column);
  const { codes, categories } = asCategories(source);
  const codeOf = new Map(categories.map((category, code) => [category, code]));
  const wanted = new Uint8Array(categories.length + 1);
  for (const value of values) {
    const code = codeOf.get(source.type === 'number' ? String(Number(value)) : value);
    if (code === undefined) {
      throw new InputError(
        `No record has "${value}" in the column "${column}".`,
        `Pin one of its values: ${listed(categories)}.`,
      );
    }
    wanted[code + 1] = 1;
  }
  return new Uint8Array(codes.length).map((_, record) => wanted[codes[record] + 1]);
}

/**
 * The splits whose pins all but reach their size. They get no other record, so that a fixed test set stays exactly
 * as it is. The largest split always stays open.
 */
export function fullSplits(split: Uint8Array, shares: number[], members?: Uint32Array): boolean[] {
  const counts = countParts(split, DROPPED, members);
  const kept = counts.reduce((sum, count) => sum + count);
  const room = shares.map((share, part) => share * kept - counts[part]);
  const most = Math.max(...shares);
  const largest = shares.reduce(
    (best, share, part) => (share === most && room[part] > room[best] ? part : best),
    shares.indexOf(most),
  );
  return shares.map((share, part) => {
    const slack = Math.min(1.5 * SIZE_TOLERANCE, share / 4) * kept;
    return part !== largest && counts[part] > 0 && room[part] <= slack;
  });
}
