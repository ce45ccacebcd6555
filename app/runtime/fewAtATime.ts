/** Far below any limit on open files, and enough to keep a disk busy. */
const AT_ONCE = 8;

/** As `Promise.all` over `items`, for work that holds a file open. After a failure it starts no more, and ends the rest first. */
export async function fewAtATime<Item, Result>(
  items: readonly Item[],
  work: (item: Item, i: number) => Promise<Result>,
): Promise<Result[]> {
  const results = new Array<Result>(items.length);
  const failures = new Map<number, unknown>();
  let next = 0;
  async function lane(): Promise<void> {
    while (next < items.length && failures.size === 0) {
      const i = next++;
      try {
        results[i] = await work(items[i], i);
      } catch (error) {
        failures.set(i, error);
      }
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, lane));
  // The first item's failure, and not the quickest, so that the message is the same on every run.
  if (failures.size > 0) throw failures.get(Math.min(...failures.keys()));
  return results;
}
