// How an export in the source's own format is told from a user's files of the same names. Its records stay as they are.
import { appendFile, readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { fileChecksum } from '../../../runtime/files/checksum.ts';
import { readPart } from '../../../runtime/files/input.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import { inputFileSchema, parseJson, type StoredFile } from '../manifest.ts';
import { entriesOf } from '../reading/verify.ts';

/** Lists the files of a `native` folder. It is hidden, so that `folder/*` names the records alone. */
export const MARK = '.aliquot-export.json';

const markSchema = z.object({ files: z.array(inputFileSchema) });

const describeFile = defineTask(
  'bundle.describeFile',
  async ({ folder, name }: { folder: string; name: string }, job) => {
    const path = join(folder, name);
    return { name, bytes: (await stat(path)).size, sha256: await fileChecksum(path, job) };
  },
);

/**
 * HDF5 reads nothing past the end that its superblock states, and cuts the file there when it has been open for
 * writing. So this is found only on a file that nothing has changed since.
 */
function trailerAt(position: number): string {
  return `\nExported by Aliquot: ${String(position).padStart(16, '0')} bytes\n`;
}

/** Marks a finished folder or h5ad file. */
export async function markExport(path: string, job: Job): Promise<void> {
  const stats = await stat(path);
  if (stats.isFile()) return appendFile(path, trailerAt(stats.size));
  const files = await job.all((await entriesOf(path)).map((name) => describeFile({ folder: path, name })));
  await writeFile(join(path, MARK), `${JSON.stringify({ files }, undefined, 2)}\n`);
}

export async function isMarkedFile(path: string): Promise<boolean> {
  const { length } = trailerAt(0);
  const position = (await stat(path)).size - length;
  return position > 0 && (await readPart(path, position, length)).toString('latin1') === trailerAt(position);
}

/** What an export wrote into a folder, or undefined if none has marked it. */
export async function markedFiles(folder: string): Promise<StoredFile[] | undefined> {
  const mark = markSchema.safeParse(parseJson(await readFile(join(folder, MARK), 'utf8').catch(() => ''))).data;
  return mark?.files.map(({ name, ...content }) => ({ path: name, ...content }));
}
