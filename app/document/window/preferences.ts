import envPaths from 'env-paths';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { type Work, workSchema } from '../../recipe/project/format.ts';
import { writeAtomically } from '../../runtime/files/atomic.ts';
import { threadCount } from '../protocol/messages.ts';

const MOST_RECENT = 12;

export const documentId = z.string().regex(/^[0-9a-f]{16}$/);

const recentSchema = z.array(z.string());
const recoverySchema = z.object({ id: documentId, time: z.number(), work: workSchema });

export type Recovery = z.output<typeof recoverySchema>;

function configPath(...names: string[]): string {
  return join(process.env.ALIQUOT_CONFIG || envPaths('aliquot', { suffix: '' }).config, ...names);
}

/** These files are conveniences, so one that is missing or damaged is the same as none. */
export async function readConfig<Schema extends z.ZodType>(
  name: string,
  schema: Schema,
): Promise<z.output<Schema> | undefined> {
  try {
    return schema.parse(JSON.parse(await readFile(configPath(name), 'utf8')));
  } catch {
    return undefined;
  }
}

export function writeConfig(name: string, value: unknown): Promise<void> {
  return writeAtomically(configPath(name), JSON.stringify(value));
}

let lastChange: Promise<unknown> = Promise.resolve();

/** Changes take effect in the order in which they were asked for. */
function inTurn(change: () => Promise<void>): Promise<void> {
  const done = lastChange.then(change);
  lastChange = done.catch(() => undefined);
  return done;
}

/** The files that were opened last, newest first. */
export async function recentPaths(): Promise<string[]> {
  return (await readConfig('recent.json', recentSchema)) ?? [];
}

/** Puts a path first or, with none, empties the list. */
export function rememberPath(path: string | undefined): Promise<void> {
  return inTurn(async () => {
    const paths = path === undefined ? [] : new Set([path, ...(await recentPaths())]);
    await writeConfig('recent.json', [...paths].slice(0, MOST_RECENT));
  });
}

/** The number of threads that the user has set in the window, if any. */
export async function preferredThreads(): Promise<number | undefined> {
  return (await readConfig('machine.json', z.object({ threads: threadCount })))?.threads;
}

export function keepThreads(threads: number | undefined): Promise<void> {
  return inTurn(() => writeConfig('machine.json', { threads }));
}

/** The unsaved work of documents that were never closed, newest first. */
export async function recoveries(): Promise<Recovery[]> {
  const names = await readdir(configPath('recovery')).catch(() => []);
  const found = await Promise.all(names.map((name) => readConfig(join('recovery', name), recoverySchema)));
  return found.filter((one) => one !== undefined).sort((a, b) => b.time - a.time);
}

/** Each document has a file of its own, so that two windows cannot overwrite each other's. No work removes it. */
export function keepRecovery(id: string, work: Work | undefined): Promise<void> {
  const nameOf = (document: string): string => join('recovery', `${document}.json`);
  return inTurn(async () => {
    if (work) await writeConfig(nameOf(id), { id, time: Date.now(), work });
    else await rm(configPath(nameOf(id)), { force: true });
  });
}
