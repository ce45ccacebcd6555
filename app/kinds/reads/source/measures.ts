// Columns that the stored fields do not hold, so that the file is read again for them.

import type { CategoryColumn, NumberColumn } from '../../../dataset/column.ts';
import { type BamRecord, MISSING_QUALITY } from '../../../formats/sam/record.ts';
import { tagValue } from '../../../formats/sam/tags.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask, type Task } from '../../../runtime/task.ts';
import { type Excerpt, readPart } from './excerpt.ts';

function meanQuality({ bytes, qualitiesAt, tagsAt }: BamRecord): number {
  let sum = 0;
  let count = 0;
  for (let at = qualitiesAt; at < tagsAt; at++) {
    if (bytes[at] === MISSING_QUALITY) continue;
    sum += bytes[at];
    count++;
  }
  return sum / count;
}

const meanQualities = defineTask('reads.meanQualities', async ({ excerpt }: { excerpt: Excerpt }) => {
  const { record, starts } = await readPart(excerpt, excerpt.parts[0]);
  return new Float64Array(starts.length).map((_, row) => meanQuality(record.moveTo(starts[row])));
});

/** Null where a read lacks the tag, or has an array in it. */
const tagValues = defineTask('reads.tagValues', async ({ excerpt, tag }: { excerpt: Excerpt; tag: string }) => {
  const { record, starts } = await readPart(excerpt, excerpt.parts[0]);
  return starts.map((at) => {
    const found = record.moveTo(at).findTag(tag);
    const value = found < 0 ? null : tagValue(record.bytes, found);
    return Array.isArray(value) ? null : value;
  });
});

async function* eachPart<Input, Output>(
  whole: Excerpt,
  task: Task<Input & { excerpt: Excerpt }, Output>,
  input: Input,
  job: Job,
): AsyncGenerator<{ first: number; values: Output }> {
  let done = 0;
  for await (const values of job.map(
    whole.parts.map((part) => task({ ...input, excerpt: { ...whole, parts: [part] } })),
  )) {
    yield { first: whole.parts[done++].first, values };
    job.progress('Reading a column', done, whole.parts.length);
  }
}

export async function meanQualityColumn(whole: Excerpt, length: number, job: Job): Promise<NumberColumn> {
  const column = new Float64Array(length);
  for await (const { first, values } of eachPart(whole, meanQualities, {}, job)) column.set(values, first);
  return { type: 'number', values: column };
}

/** Whether the first value of a tag is a number or text. Undefined if no record has one. */
export async function tagType(whole: Excerpt, tag: string, job: Job): Promise<'number' | 'category' | undefined> {
  for await (const { values } of eachPart(whole, tagValues, { tag }, job)) {
    const value = values.find((candidate) => candidate !== null);
    if (value !== undefined) return typeof value === 'number' ? 'number' : 'category';
  }
  return undefined;
}

export async function tagColumn(
  whole: Excerpt,
  length: number,
  { name: tag, type }: { name: string; type: string },
  job: Job,
): Promise<NumberColumn | CategoryColumn> {
  const column = new Float64Array(length);
  const seen = new Map<string, number>();
  const codeOf = (text: string): number => seen.get(text) ?? seen.set(text, seen.size).size - 1;
  for await (const { first, values } of eachPart(whole, tagValues, { tag }, job)) {
    values.forEach((value, row) => {
      column[first + row] = value === null ? NaN : type === 'number' ? Number(value) : codeOf(String(value));
    });
  }
  if (type === 'number') return { type, values: column };
  const categories = [...seen.keys()].sort();
  const ranks = new Int32Array(seen.size);
  categories.forEach((text, rank) => (ranks[codeOf(text)] = rank));
  return { type: 'category', codes: Int32Array.from(column, (code) => ranks[code] ?? -1), categories };
}
