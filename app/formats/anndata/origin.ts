import type { Probe } from '../../dataset/probe.ts';
import type { Job } from '../../runtime/job.ts';

/** Where one source's cells are, in a form that can be sent to a task. */
export interface Origin {
  path: string;
  modality?: string;
}

/** A source that any thread can open, until it is released. */
export interface Prepared {
  origin: Origin;
  /** The files and folders that it is read from. */
  files: string[];
  release(): Promise<void>;
}

/** Does what is needed only once for a source, however often it is opened. */
export async function prepareOrigin({ path }: Probe, { modality }: { modality?: string }, job: Job): Promise<Prepared> {
  job.check();
  return { origin: { path, modality }, files: [path], release: async () => undefined };
}
