import { basename } from 'node:path';
import { InputError } from '../../runtime/errors.ts';
import { BgzfFile } from '../bgzf/file.ts';
import { type Opening, type ReadFile, type Segment, SEGMENT_BYTES } from '../sam/file.ts';
import { readBamHeader } from './header.ts';
import { findStretches, type Stretch } from './lookUp.ts';

/** Reads shrink three- to tenfold. Small files of repeated reads shrink more, and are harmless. */
const MAX_INFLATION = 200;
const ALWAYS_ALLOWED = 2 ** 28;

export function* segmentsOf({ path, name }: ReadFile, stretches: Stretch[]): Generator<Segment> {
  const file = new BgzfFile(path);
  let inflated = 0;
  try {
    for (const { start, end, skip } of stretches) {
      for (const run of file.runs(SEGMENT_BYTES, start, end)) {
        inflated += run.size;
        if (inflated > Math.max(ALWAYS_ALLOWED, MAX_INFLATION * run.end)) {
          throw new InputError(
            `${name} unpacks to more than ${MAX_INFLATION} times its size, which real reads do not.`,
            'If it is sound, write it uncompressed with samtools view -u.',
          );
        }
        yield run.start === start ? { ...run, skip } : run;
      }
    }
  } finally {
    file.close();
  }
}

export function openBam(path: string): Opening {
  const name = basename(path);
  return BgzfFile.with(path, (bgzf) => {
    if (!bgzf.blocked) {
      throw new InputError(
        `${name} is a BAM file that was unpacked, or packed again with plain gzip.`,
        'Restore its compression with samtools view -b.',
      );
    }
    bgzf.checkWhole();
    const { header, size } = readBamHeader(bgzf, name);
    const whole = [{ start: 0, end: bgzf.size, skip: size }];
    return {
      header,
      format: 'BAM',
      size: bgzf.size,
      async plan(file, region) {
        const found = region && (await findStretches(file, region));
        const segments = { [Symbol.iterator]: () => segmentsOf(file, found?.stretches ?? whole) };
        return { segments, warnings: found?.warnings };
      },
    };
  });
}
