import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import envPaths from 'env-paths';
import * as z from 'zod';
import { writeAtomically } from '../../runtime/files/atomic.ts';
import { threadCount } from '../protocol/messages.ts';

const MOST_RECENT = 12;

const recentSchema = z.array(z.string());

export function configPath(...names: string[]): string {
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
export function inTurn(change: () => Promise<void>): Promise<void> {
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
