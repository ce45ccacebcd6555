import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import * as z from 'zod';
import { type Work, workSchema } from '../../recipe/project/format.ts';
import { configPath, inTurn, readConfig, writeConfig } from './preferences.ts';

export const documentId = z.string().regex(/^[0-9a-f]{16}$/);

const recoverySchema = z.object({ id: documentId, time: z.number(), work: workSchema });

export type Recovery = z.output<typeof recoverySchema>;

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
