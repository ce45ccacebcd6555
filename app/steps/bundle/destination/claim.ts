// While an export runs, an empty hidden file beside its destination says so. Each export makes its own and then looks
// for others, so there is no lock to break after a kill.
import { readdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, naming } from '../../../runtime/errors.ts';
import { makeFolder } from '../../../runtime/files/atomic.ts';
import { ownedName, ownerOf } from '../../../runtime/files/owner.ts';
import { isAbandoned, sweep, Temporary } from '../../../runtime/files/temporary.ts';
import { sha256 } from '../../../runtime/hash.ts';

const SILENT_MINUTES = 5;
const LOOKS = 20;
const PAUSE_MS = 25;

const tagOf = (text: string): string => sha256(text).slice(0, 12);

/**
 * Keeps other exports from `path` until the result is removed. The steps of one run on a cluster name the same `team`,
 * and so admit each other.
 */
export async function claim(path: string, team = ownedName()): Promise<Temporary> {
  const folder = dirname(path);
  const ending = `.${tagOf(basename(path))}.claim`;
  const teamEnding = `.${tagOf(team)}${ending}`;
  const name = `.${ownedName()}${teamEnding}`;
  async function findRival(): Promise<string | undefined> {
    for (const other of (await readdir(folder)).sort()) {
      if (!other.endsWith(ending) || other.endsWith(teamEnding) || !ownerOf(other)) continue;
      if (!(await isAbandoned(folder, other, SILENT_MINUTES * 60_000))) return other;
    }
    return undefined;
  }

  await makeFolder(folder);
  await sweep(folder);
  const own = new Temporary(folder, name);
  try {
    await writeFile(own.path, '');
    let rival = await findRival();
    // Two that start together see each other. The one whose name sorts first waits for the other to give way.
    for (let looks = 1; rival && name < rival && looks < LOOKS; looks++) rival = await sleep(PAUSE_MS).then(findRival);
    if (!rival) return own;
    const ifKilled = ` If it was killed, wait ${SILENT_MINUTES} minutes or remove ${join(folder, rival)}.`;
    throw new InputError(
      `Another export is writing ${path} at this moment.`,
      `Wait for it, or choose another name.${ownerOf(rival) === 'elsewhere' ? ifKilled : ''}`,
    );
  } catch (error) {
    await own.remove();
    throw naming(path, error);
  }
}
