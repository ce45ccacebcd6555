import type { Range } from '../../../widgets/track/range.ts';
/** Puts each span in the highest row that has room, from left to right. What finds none shares the last. */
export function rowsOf(spans: Range[], rows: number): number[] {
  const freeFrom = new Array<number>(rows).fill(-Infinity);
  const found = spans.map(() => 0);
  for (const i of [...spans.keys()].sort((a, b) => spans[a].start - spans[b].start)) {
    const free = freeFrom.findIndex((from) => from <= spans[i].start);
    found[i] = free < 0 ? rows - 1 : free;
    freeFrom[found[i]] = Math.max(freeFrom[found[i]], spans[i].end);
  }
  return found;
}
