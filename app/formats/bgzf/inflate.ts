import type { Job } from '../../runtime/job.ts';
import { defineTask } from '../../runtime/task.ts';
import { BgzfFile, type BlockRun } from './file.ts';

const RUN_BYTES = 4 * 2 ** 20;

const inflateRun = defineTask('bgzf.inflate', ({ path, run }: { path: string; run: BlockRun }) => ({
  run,
  content: BgzfFile.with(path, (file): Uint8Array => file.inflate(run)),
}));

/** The whole content of a BGZF file, in order, inflated on all threads. */
export async function* inflateAll(path: string, job: Job): AsyncGenerator<{ run: BlockRun; content: Uint8Array }> {
  const file = new BgzfFile(path);
  function* calls(): Generator<ReturnType<typeof inflateRun>> {
    for (const run of file.runs(RUN_BYTES)) yield inflateRun({ path, run });
  }
  try {
    file.checkWhole();
    yield* job.map(calls());
  } finally {
    file.close();
  }
}
