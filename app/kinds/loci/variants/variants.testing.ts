// For tests: small files of variants, and what a dataset says of them.
import { writeFileSync } from 'node:fs';
import { columnValues, type Value } from '../../../dataset/column.ts';
import type { Description } from '../../../dataset/dataset.ts';
import { runOnce } from '../../../document/document.ts';
import { recipeSchema, type SourceOptions } from '../../../recipe/schema.ts';
import { scratchFolder } from '../../../runtime/files/scratch.testing.ts';

export function save(name: string, content: string | Uint8Array): string {
  const path = scratchFolder()(name);
  writeFileSync(path, content);
  return path;
}

/** Fields are written with spaces between them. */
export function vcfOf(records: string[], samples = ['one'], meta: string[] = []): string {
  const names = ['#CHROM POS ID REF ALT QUAL FILTER INFO', ...(samples.length > 0 ? ['FORMAT', ...samples] : [])];
  const lines = [names.join(' '), ...records].map((line) => line.replaceAll(' ', '\t'));
  return ['##fileformat=VCFv4.2', ...meta, ...lines, ''].join('\n');
}

/** "POS REF ALT GT" and perhaps FILTER, on chr1. */
export function callsOf(...calls: string[]): string {
  const records = calls.map((call) => call.split(' '));
  return vcfOf(
    records.map(([at, ref, alt, gt = '.', filter = 'PASS']) => `chr1 ${at} . ${ref} ${alt} . ${filter} . GT ${gt}`),
  );
}

export interface Described extends Pick<Description, 'labels' | 'facts' | 'warnings'> {
  values: Record<string, Value[]>;
  dropped: Record<number, string>;
}

/** With windows of one base, so that none leaves its contig. */
export function describeSource(path: string, source: Partial<SourceOptions> = {}): Promise<Described> {
  return runOnce(recipeSchema.parse({ source: { path, length: 1, ...source } }), async ({ dataset, job }) => {
    const values: Described['values'] = {};
    for (const { name } of dataset.columns)
      if (name !== 'block') values[name] = columnValues(await dataset.column(name, job));
    const { labels, facts, warnings } = dataset;
    return { labels, facts, warnings, values, dropped: Object.fromEntries(await dataset.unreadable(job)) };
  });
}
