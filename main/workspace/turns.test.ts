import { expect, test } from 'vitest';
import { Cancelled } from '../../app/runtime/errors.ts';
import { Job } from '../../app/runtime/job.ts';
import { Turns } from './turns.ts';

test('a new job overtakes a long one, and a cancelled or failed one gives up its turn', async () => {
  const turns = new Turns(1);
  const [long, quick, cancelled, failing] = [new Job(), new Job(), new Job(), new Job()];
  const order: string[] = [];
  const take = (job: Job, name: string) => turns.take(job, async () => void order.push(name));
  const taken = [
    ...['long 0', 'long 1', 'long 2'].map((name) => take(long, name)),
    expect(take(cancelled, 'cancelled')).rejects.toThrow(Cancelled),
    expect(turns.take(failing, () => Promise.reject(new Error('failed')))).rejects.toThrow('failed'),
    take(quick, 'quick'),
  ];
  cancelled.cancel();
  await Promise.all(taken);
  await take(quick, 'later');
  expect(order).toEqual(['long 0', 'quick', 'long 1', 'long 2', 'later']);
});
