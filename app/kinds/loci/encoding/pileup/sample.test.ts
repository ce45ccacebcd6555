import { expect, test } from 'vitest';
import { BatchWriter } from '../../../../formats/sam/batchWriter.ts';
import { BamRecord } from '../../../../formats/sam/record.ts';
import { mix } from '../../../../runtime/random.ts';
import { alignment } from '../../reads/bam.testing.ts';
import { ReadSample } from './sample.ts';

function samplerOf(numbers: number[]): (size: number, salt: number) => number[] {
  const writer = new BatchWriter();
  for (const number of numbers) writer.add(alignment(0, '1M', 'A', { name: String(number) }));
  const { bytes, starts } = writer.finish();
  const cursor = new BamRecord(bytes);
  return (size, salt) => {
    const sample = new ReadSample(size, mix(salt));
    for (const at of starts) sample.add(cursor.moveTo(at));
    return sample.take().map(({ at }) => Number(cursor.moveTo(at).name));
  };
}

const numbers = Array.from({ length: 50 }, (_, i) => i);

test('every read is as likely to be kept, and they stay in order', () => {
  const sample = samplerOf(numbers);
  const kept = numbers.map(() => 0);
  for (let salt = 0; salt < 2000; salt++) for (const number of sample(5, salt)) kept[number]++;
  // Binomial, with a mean of 200 and a standard deviation of 13.4.
  expect(Math.max(...kept.map((count) => Math.abs(count - 200)))).toBeLessThan(50);
  expect(sample(20, 1)).toEqual(sample(20, 1).sort((a, b) => a - b));
  expect(sample(50, 1)).toEqual(numbers);
});

test('mates are kept together, in whatever order the reads come', () => {
  const chosen = samplerOf(numbers)(5, 1);
  expect(samplerOf([...numbers].reverse())(5, 1).reverse()).toEqual(chosen);
  expect(samplerOf([...numbers, ...numbers])(10, 1)).toEqual([...chosen, ...chosen]);
});
