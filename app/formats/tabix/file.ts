// Text that bgzip packed and tabix indexed. @gmod/tabix finds regions in the index. It checks no block's CRC and
// trusts a stale index, so the blocks are read here.
import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { CSI, TBI } from '@gmod/tabix';
import { InputError } from '../../runtime/errors.ts';
import type { Chunk } from '../bam/outline.ts';
import { BgzfFile } from '../bgzf/file.ts';
import { handleOf, MAX_INDEX_BYTES, WINDOW } from '../sam/readIndex.ts';
import { OPEN_END } from '../sam/region.ts';

/** Copying a folder can leave an index a little older than its file. */
const CLOCK_SLACK_MS = 2000;
/** A thread keeps this many parsed indexes, of some megabytes each. Any more are parsed for each task. */
const MOST_KEPT = 16;

/** All that a thread needs to read regions. */
export interface TabixFile {
  path: string;
  name: string;
  indexPath: string;
  /** When the index was written. */
  indexed: number;
  contigs: string[];
}

const kept = new Map<string, TBI | CSI>();

const AGAIN = 'Make it again with tabix -f -p bed.';

export function staleIndex({ indexPath, name }: TabixFile): InputError {
  return new InputError(`The index ${basename(indexPath)} does not match ${name}.`, AGAIN);
}

async function indexOf({ indexPath, indexed }: TabixFile): Promise<TBI | CSI> {
  const key = `${indexed} ${indexPath}`;
  const known = kept.get(key);
  if (known) return known;
  const library = await import('@gmod/tabix');
  const stored = readFileSync(indexPath);
  const index = new library[indexPath.endsWith('.csi') ? 'CSI' : 'TBI']({ filehandle: handleOf(stored) });
  try {
    // For its checksums and its size, before the library unpacks it.
    gunzipSync(stored, { maxOutputLength: MAX_INDEX_BYTES });
    await index.parse();
  } catch {
    throw new InputError(`The index ${basename(indexPath)} is damaged.`, AGAIN);
  }
  if (kept.size < MOST_KEPT) kept.set(key, index);
  return index;
}

/** In order, the chunks that hold every line of a contig that overlaps `start` to `end`. */
export async function chunkFinder(
  file: TabixFile,
): Promise<(contig: number, start: number, end: number) => Promise<Chunk[]>> {
  const index = await indexOf(file);
  const { maxRefLength, refNameToId, indices } = await index.parse();
  return async (contig, start, end) => {
    // The library misses the lines that end on a bin's last base if asked from there, and an index may count from 1.
    const [name, from] = [file.contigs[contig], Math.max(0, start - 2)];
    const chunks = from < maxRefLength ? await index.blocksForRange(name, from, Math.min(end + 1, maxRefLength)) : [];
    // htslib merges small bins, so a chunk can begin long before the first line that matters.
    const first = indices(refNameToId[name])?.linearIndex?.at(Math.floor(from / WINDOW));
    return chunks.map(({ minv, maxv }) => ({ minv: first && first.compareTo(minv) > 0 ? first : minv, maxv }));
  };
}

/** The text of some chunks, a block at a time. */
export function* textOf(bgzf: BgzfFile, chunks: Chunk[]): Generator<Uint8Array> {
  for (const { minv, maxv } of chunks) {
    for (const block of bgzf.blocks(minv.blockPosition, maxv.blockPosition + Math.sign(maxv.dataPosition))) {
      const from = block.start === minv.blockPosition ? minv.dataPosition : 0;
      yield bgzf.inflate(block).subarray(from, block.start === maxv.blockPosition ? maxv.dataPosition : undefined);
    }
  }
}

/** Whether the text ends where the index says. Writing a file again all but always moves that place. */
function endsAt(bgzf: BgzfFile, { blockPosition, dataPosition }: Chunk['maxv']): boolean {
  let rest = -dataPosition;
  try {
    for (const { size } of bgzf.blocks(blockPosition)) if ((rest += size) > 0) break;
  } catch (error) {
    // A wrong index leads to the middle of a block.
    if (error instanceof InputError) return false;
    throw error;
  }
  return rest === 0 && blockPosition <= bgzf.size;
}

/** The file with the newest index beside it, or beside the target of its link, if there is one. */
export async function openTabix(
  path: string,
  name: string,
): Promise<{ file: TabixFile; warnings: string[] } | undefined> {
  const paths = [path, realpathSync(path)].flatMap((stem) => [`${stem}.tbi`, `${stem}.csi`]).filter(existsSync);
  const indexPath = paths.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs).at(0);
  if (!indexPath) return undefined;
  const file: TabixFile = { path, name, indexPath, indexed: statSync(indexPath).mtimeMs, contigs: [] };
  const { refIdToName, columnNumbers } = await (await indexOf(file)).getMetadata();
  if (columnNumbers.ref !== 1 || columnNumbers.start !== 2 || columnNumbers.end !== 3) {
    throw new InputError(`The index ${basename(indexPath)} is not of the first three columns.`, AGAIN);
  }
  file.contigs = refIdToName;
  const last = (await (await chunkFinder(file))(refIdToName.length - 1, 0, OPEN_END)).at(-1);
  BgzfFile.with(path, (bgzf) => {
    if (!bgzf.blocked)
      throw new InputError(`${name} has an index, but bgzip did not pack it.`, `Remove ${basename(indexPath)}.`);
    bgzf.checkWhole();
    if (!last || !endsAt(bgzf, last.maxv)) throw staleIndex(file);
  });
  const isOlder = file.indexed + CLOCK_SLACK_MS < statSync(path).mtimeMs;
  const warning = `The index ${basename(indexPath)} is older than ${name}, but ends where that does, and so is used.`;
  return { file, warnings: isOlder ? [warning] : [] };
}
