import type { Progress } from '../../app/runtime/job.ts';

const INTERVAL_MS = 150;

/** Passes on the start of each stage, and after that only as much progress as can be seen. */
export function throttled(report: (progress: Progress) => void): (progress: Progress) => void {
  const reported = new Map<string, number>();
  return (progress) => {
    const now = performance.now();
    if (now - (reported.get(progress.stage) ?? -Infinity) < INTERVAL_MS) return;
    reported.set(progress.stage, now);
    report(progress);
  };
}
