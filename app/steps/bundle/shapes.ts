import type { TensorSchema } from '../../dataset/encoder.ts';
import { formatCount } from '../../runtime/wording.ts';

/** A tensor's shape as a person reads it: "[N, 150, 4]", with … on a ragged axis. */
export function formatShape({ shape }: Pick<TensorSchema, 'shape'>, rows: number | 'N' = 'N'): string {
  return `[${[rows, ...shape].map((size) => size ?? '…').join(', ')}]`;
}

export function formatLayout({ layout }: Pick<TensorSchema, 'layout'>): string {
  return { dense: '', ragged: 'ragged', csr: 'sparse' }[layout.type];
}

/** "train 1,631, valid 204, test 204, dropped 11". */
export function formatSizes(sizes: Record<string, number>): string {
  return Object.entries(sizes)
    .map(([name, count]) => `${name} ${formatCount(count)}`)
    .join(', ');
}

/** The three lines that open a bundle in Python. A JSON string is also a Python string, whatever the path holds. */
export function loadingLines(folder: string, split: string): string[] {
  const path = JSON.stringify(folder);
  return [
    `import sys; sys.path.insert(0, ${path})`,
    'from load import open_bundle',
    `${split} = open_bundle(${path})["${split}"]`,
  ];
}

/** The split to show in an example: the first that has records. */
export function firstFilled(sizes: Record<string, number>): string {
  return Object.keys(sizes).find((name) => sizes[name] > 0) ?? 'train';
}

/** A summary has no use for twenty thousand gene names. */
export function withoutNames({ name, dtype, shape, layout }: TensorSchema): TensorSchema {
  return { name, dtype, shape, layout };
}
