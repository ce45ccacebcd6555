// An export is made in a hidden folder beside its destination, named by a key of all that decides its bytes:
//
//   .NAME.KEY.partial/output/     what becomes NAME, by one rename
//                     receipts/   the shards of each finished stretch, from which a second try resumes
//                     scratch/    files that are still being written
//                     plan.json   on a cluster, the number of tasks; beside it, the pairs that they found
//
// Writers with one key write the same bytes, each file by a rename, so the tasks of a cluster can share it.
import { createHash, randomUUID } from 'node:crypto';
import { closeSync, existsSync, mkdirSync, openSync, rmSync } from 'node:fs';
import { mkdir, readdir, readFile, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import * as z from 'zod';
import { naming } from '../../../runtime/errors.ts';
import { moveSync } from '../../../runtime/files/atomic.ts';
import { writeWithHoles } from '../../../runtime/files/holes.ts';
import { parseJson, type Shard, shardSchema, type StoredFile } from '../manifest.ts';

/** Each piece is hashed and written while it is still in the processor's cache. */
const STEP_BYTES = 2 ** 20;
const KEY_LENGTH = 12;

export function stagingFor(destination: string, key: string): string {
  return join(dirname(destination), `.${basename(destination)}.${key.slice(0, KEY_LENGTH)}.partial`);
}

export function stagedOutput(staging: string): string {
  return join(staging, 'output');
}

export function planPath(staging: string): string {
  return join(staging, 'plan.json');
}

export function removeStaging(staging: string): Promise<void> {
  return rm(staging, { recursive: true, force: true, maxRetries: 3 });
}

/** Removes the unfinished work of exports to a destination, but for the folder `kept`. The caller holds the claim. */
export async function removeOtherStaging(destination: string, kept?: string): Promise<void> {
  const keyStart = basename(destination).length + 2;
  for (const name of await readdir(dirname(destination))) {
    const [path, key] = [join(dirname(destination), name), name.slice(keyStart, keyStart + KEY_LENGTH)];
    if (path !== kept && /^[0-9a-f]+$/.test(key) && path === stagingFor(destination, key)) await removeStaging(path);
  }
}

/** Creates the folder, and removes what exports of other recipes to the same destination left behind. */
export async function openStaging(destination: string, key: string): Promise<string> {
  const staging = stagingFor(destination, key);
  await removeOtherStaging(destination, staging);
  for (const part of ['receipts', 'scratch']) {
    await mkdir(join(staging, part), { recursive: true }).catch((error: unknown) => {
      throw naming(destination, error);
    });
  }
  return staging;
}

function writeWhole(staging: string, path: string, pieces: Uint8Array[]): Omit<StoredFile, 'path'> {
  const scratch = join(staging, 'scratch', randomUUID());
  const hash = createHash('sha256');
  let bytes = 0;
  try {
    const file = openSync(scratch, 'wx');
    try {
      for (const piece of pieces) {
        for (let done = 0; done < piece.length; done += STEP_BYTES) {
          const step = piece.subarray(done, done + STEP_BYTES);
          hash.update(step);
          writeWithHoles(file, step, bytes + done);
        }
        bytes += piece.length;
      }
    } finally {
      closeSync(file);
    }
    mkdirSync(dirname(path), { recursive: true });
    moveSync(scratch, path);
  } catch (error) {
    rmSync(scratch, { force: true });
    throw naming(dirname(staging), error);
  }
  return { bytes, sha256: hash.digest('hex') };
}

/** Writes one file of the output. `path` is relative to it. */
export function stageFile(staging: string, path: string, pieces: Uint8Array[]): StoredFile {
  return { path, ...writeWhole(staging, join(stagedOutput(staging), path), pieces) };
}

function receiptPath(staging: string, stretch: number): string {
  return join(staging, 'receipts', `${stretch}.json`);
}

export function writeReceipt(staging: string, stretch: number, shards: Shard[]): void {
  writeWhole(staging, receiptPath(staging, stretch), [Buffer.from(JSON.stringify(shards))]);
}

export async function receiptedStretches(staging: string): Promise<Set<number>> {
  const names = await readdir(join(staging, 'receipts')).catch(() => []);
  return new Set(names.map((name) => parseInt(name)));
}

/** Undefined if the stretch was never finished. */
export async function readReceipt(staging: string, stretch: number): Promise<Shard[] | undefined> {
  const text = await readFile(receiptPath(staging, stretch), 'utf8').catch(() => '');
  return z.array(shardSchema).safeParse(parseJson(text)).data;
}

/** Whether a second try would find anything to go on from: finished shards, or the plan of a cluster's run. */
export async function holdsWork(staging: string): Promise<boolean> {
  return existsSync(planPath(staging)) || (await receiptedStretches(staging)).size > 0;
}
