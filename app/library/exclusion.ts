import type { SplitOptions } from '../recipe/schema.ts';

/** The options with every record that is not in `only` dropped, so that sizes and balance concern the rest alone. */
export function confinedTo(options: SplitOptions, only: Uint32Array | undefined, length: number): SplitOptions {
  if (!only) return options;
  const records: [number, number][] = [];
  let next = 0;
  for (const row of [...only.slice().sort(), length]) {
    if (row > next) records.push([next, row]);
    next = row + 1;
  }
  return { ...options, pins: [...(options.pins ?? []), { records, split: 'dropped' }] };
}
