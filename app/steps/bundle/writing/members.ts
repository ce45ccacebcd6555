// The shards of a dataset whose rows are its records' members. Which split has each is known only once it is read.
import type { SourceFile } from '../../../dataset/dataset.ts';
import type { EncodedMembers } from '../../../dataset/encoder.ts';
import type { TaskCall } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { shareOf, stageShards } from './shard.ts';

interface MemberWork {
  staging: string;
  number: number;
  names: string[];
  sources: SourceFile[];
  rowsPerRecord: number;
  encode: TaskCall<EncodedMembers[]>;
}

export const writeMembers = defineTask('bundle.writeMembers', async (work: MemberWork, job): Promise<void> => {
  const { names, sources, rowsPerRecord } = work;
  const encoded = await job.run(work.encode);
  const plan = { labels: [], sources, encoder: { rowsPerRecord } };
  const shares = encoded.map(({ part, members }) => shareOf(names[part], members, plan));
  await stageShards(
    { ...work, shares },
    encoded.map(({ rows }) => rows),
    job,
  );
});
