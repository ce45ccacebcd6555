import type { BAI, CSI } from '@gmod/bam';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { InputError, messageOf } from '../../runtime/errors.ts';
import { BgzfFile } from '../bgzf/file.ts';
import type { ReadFile } from '../sam/file.ts';
import { BamRecord } from '../sam/record.ts';
import type { Region } from '../sam/region.ts';
import { readBamSegment } from './segment.ts';

/** The records that begin in the blocks that start from `start` to before `end`, after the first `skip` bytes. */
export interface Stretch {
  start: number;
  end: number;
  skip: number;
}

/** Copying a folder can leave an index a little older than its file. */
const CLOCK_SLACK_MS = 2000;

/** `a.bam.bai`, `a.bai`, and the same for CSI, beside the file or beside the target of a link; the newest first. */
function indexPaths(path: string): string[] {
  const stems = new Set([path, realpathSync(path)].flatMap((name) => [name, name.replace(/\.bam$/i, '')]));
  const paths = [...stems]
    .flatMap((stem) => [`${stem}.bai`, `${stem}.csi`])
    .filter((candidate) => existsSync(candidate));
  return paths.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
}

/** Whether the placed reads end where the index says. Writing a file again all but always moves that place. */
async function endsWithFile(index: BAI | CSI, file: ReadFile): Promise<boolean> {
  const { refCount, indices } = await index.parse();
  if (refCount !== file.contigCount) return false;
  for (let contig = refCount - 1; contig >= 0; contig--) {
    const ends = Object.values(indices(contig)?.binIndex ?? {}).flatMap((chunks) => chunks.map(({ maxv }) => maxv));
    if (ends.length === 0) continue;
    const last = ends.reduce((a, b) =>
      (a.blockPosition - b.blockPosition || a.dataPosition - b.dataPosition) > 0 ? a : b,
    );
    return BgzfFile.with(file.path, (bgzf) => {
      const [run] = bgzf.runs(last.dataPosition + 1, last.blockPosition);
      if (!run) return last.blockPosition <= bgzf.size && last.dataPosition === 0;
      const { bytes, starts, overhang } = readBamSegment(file, { ...run, skip: last.dataPosition });
      return starts.length === 0 ? overhang === 0 : new BamRecord(bytes).moveTo(starts[0]).contig === -1;
    });
  }
  return false;
}

async function lookUp(indexPath: string, file: ReadFile, region: Region): Promise<Stretch[] | undefined> {
  const [{ BAI, CSI }, { BlobFile }] = await Promise.all([import('@gmod/bam'), import('generic-filehandle2')]);
  const filehandle = new BlobFile(new Blob([await readFile(indexPath)]));
  const index = indexPath.endsWith('.csi') ? new CSI({ filehandle }) : new BAI({ filehandle });
  if (!(await endsWithFile(index, file))) return undefined;

  const stretches: Stretch[] = [];
  for (const { minv, maxv } of await index.blocksForRange(region.contig, region.start, region.end)) {
    const end = maxv.blockPosition + (maxv.dataPosition > 0 ? 1 : 0);
    const last = stretches.at(-1);
    if (last && minv.blockPosition <= last.end) last.end = Math.max(last.end, end);
    else stretches.push({ start: minv.blockPosition, end, skip: minv.dataPosition });
  }
  return stretches;
}

/** Where a region's reads are, if an index beside the file can be trusted to say. */
export async function findStretches(
  file: ReadFile,
  region: Region,
): Promise<{ stretches?: Stretch[]; warnings: string[] }> {
  const warnings = [];
  for (const path of indexPaths(file.path)) {
    let problem = `is older than ${file.name} or does not match it`;
    try {
      const current = statSync(path).mtimeMs + CLOCK_SLACK_MS >= statSync(file.path).mtimeMs;
      const stretches = current && (await lookUp(path, file, region));
      if (stretches) return { stretches, warnings: [] };
    } catch (error) {
      // A wrong index leads to the middle of a block. A full scan is right, and reports any fault of the BAM itself.
      if (!(error instanceof InputError)) problem = `could not be read (${messageOf(error)})`;
    }
    warnings.push(
      `The index ${basename(path)} ${problem}, so the whole file was read. Run samtools index to make regions quick again.`,
    );
  }
  return { warnings: warnings.slice(0, 1) };
}
