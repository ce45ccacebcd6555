/** The records of `order` (or all, in source order) for which every mask is not 0. Undefined stands for all. */
export function listing(
  length: number,
  order: Uint32Array | undefined,
  masks: (ArrayLike<number> | undefined)[],
): Uint32Array | undefined {
  let records = order;
  for (const mask of masks) {
    if (!mask) continue;
    const kept = new Uint32Array(records?.length ?? length);
    let count = 0;
    for (let i = 0; i < kept.length; i++) {
      const record = records ? records[i] : i;
      if (mask[record]) kept[count++] = record;
    }
    records = kept.subarray(0, count);
  }
  return records;
}

/** The records with a count above 0, fewest first. A counting sort, since it runs on the window's thread. */
export function byCount(counts: Uint32Array): Uint32Array {
  const sizes = new Map<number, number>();
  for (const count of counts) if (count > 0) sizes.set(count, (sizes.get(count) ?? 0) + 1);
  const next = new Map<number, number>();
  let total = 0;
  for (const [count, size] of [...sizes].sort(([a], [b]) => a - b)) {
    next.set(count, total);
    total += size;
  }
  const order = new Uint32Array(total);
  counts.forEach((count, record) => {
    const place = next.get(count);
    if (place === undefined) return;
    order[place] = record;
    next.set(count, place + 1);
  });
  return order;
}
