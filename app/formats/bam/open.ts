import { basename } from 'node:path';
import { InputError } from '../../runtime/errors.ts';
import { BgzfFile } from '../bgzf/file.ts';
import type { Opening } from '../sam/file.ts';
import { readBamHeader } from './header.ts';
import { findBamIndex } from './readIndex.ts';
import { segmentsOf } from './segment.ts';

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
    const { size } = bgzf;
    const { header, size: skip } = readBamHeader(bgzf, name);
    const whole = [{ start: 0, end: size, skip }];
    return {
      header,
      format: 'BAM',
      size,
      index: (file) => findBamIndex(file, header.contigs, size),
      async plan(file, regions) {
        const { index, problem } = regions ? await findBamIndex(file, header.contigs, size) : {};
        if (regions && index && !index.outdated) return { segments: await index.segments(regions) };
        const warning = `${problem}, so the whole file was read. Run samtools index to make regions quick again.`;
        return { segments: segmentsOf(file, whole), warnings: problem ? [warning] : [] };
      },
    };
  });
}
