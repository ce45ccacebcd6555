// Every temporary file is made here. It is removed by the code that made it; failing that, when its thread or its
// process ends; and after a kill, by a later run.
import { mkdirSync, openSync, rmSync, unlinkSync, utimesSync } from 'node:fs';
import { lstat, readdir, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BroadcastChannel, type MessagePort, receiveMessageOnPort, threadId } from 'node:worker_threads';
import { errorCode, InputError } from '../errors.ts';
import { ownedName, ownerOf } from './owner.ts';

const REMOVAL = { recursive: true, force: true, maxRetries: 3 };
const CHANNEL = 'aliquot temporaries';
const TOUCH_MS = 30_000;
const WEEK_MS = 7 * 24 * 3600_000;

interface News {
  thread: number;
  path: string;
  held: boolean;
}

/** The temporary paths of this thread and, on the thread that looks after others, theirs. */
const holders = new Map<string, number>();
let channel: BroadcastChannel | undefined;
let looksAfterThreads = false;

function note({ thread, path, held }: News): void {
  if (held) holders.set(path, thread);
  else holders.delete(path);
}

/** Best effort: what cannot be touched or removed now is gone already, or is swept later. */
function forEachHeld(action: (path: string, thread: number) => void): void {
  for (const [path, thread] of holders) {
    try {
      action(path, thread);
    } catch {
      continue;
    }
  }
}

/** Removes what one thread holds, or all. */
function removeHeld(by?: number): void {
  // A thread's last news can arrive after word of its end. Node takes a channel here, which its types leave out.
  const port = opened() as unknown as MessagePort;
  for (let next; (next = receiveMessageOnPort(port));) note(next.message as News);
  forEachHeld((path, thread) => {
    if (by !== undefined && thread !== by) return;
    holders.delete(path);
    rmSync(path, REMOVAL);
  });
}

function opened(): BroadcastChannel {
  if (channel) return channel;
  channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = (event) => looksAfterThreads && note((event as { data: News }).data);
  channel.unref();
  // Another machine cannot ask whether this process lives, so it goes by these times.
  setInterval(() => forEachHeld((path) => utimesSync(path, new Date(), new Date())), TOUCH_MS).unref();
  process.on('exit', () => removeHeld(looksAfterThreads ? undefined : threadId));
  return channel;
}

/** A thread that is ended, or dies, cannot clean up. Call this on the main thread, before it starts any. */
export function cleanUpAfterThreads(): void {
  if (looksAfterThreads) return;
  looksAfterThreads = true;
  opened();
  process.on('worker', (worker) => {
    const thread = worker.threadId;
    worker.once('exit', () => removeHeld(thread));
  });
}

/** A path in `folder` that is free, and that does not outlive this thread. */
export class Temporary {
  readonly path: string;

  constructor(folder: string, name = `.${ownedName()}.partial`) {
    this.path = join(folder, name);
    this.tell(true);
  }

  async remove(): Promise<void> {
    try {
      await rm(this.path, REMOVAL);
      this.tell(false);
    } catch {
      // It stays held, and is tried again when the thread ends.
    }
  }

  private tell(held: boolean): void {
    const news: News = { thread: threadId, path: this.path, held };
    note(news);
    opened().postMessage(news);
  }
}

/** Whether a temporary path's run is over. One on another machine is, once it has been silent for `silenceMs`. */
export async function isAbandoned(folder: string, name: string, silenceMs = WEEK_MS): Promise<boolean> {
  const owner = ownerOf(name);
  if (owner !== 'elsewhere') return owner === 'ended';
  const stats = await lstat(join(folder, name)).catch(() => undefined);
  return !stats || Date.now() - stats.mtimeMs > silenceMs;
}

/** Removes what this user's killed runs left in a folder. */
export async function sweep(folder = tmpdir()): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (!(await isAbandoned(folder, name))) continue;
    const path = join(folder, name);
    const stats = await lstat(path).catch(() => undefined);
    if (stats && stats.uid === (process.getuid?.() ?? stats.uid)) await rm(path, REMOVAL).catch(() => undefined);
  }
}

const folderFaults: Record<string, string> = {
  ENOSPC: 'is full',
  EDQUOT: 'is full, by your quota',
  EFBIG: 'does not allow so large a file',
  EROFS: 'is read-only',
  EACCES: 'is read-only for you',
  EPERM: 'is read-only for you',
  ENOENT: 'does not exist',
  ENOTDIR: 'is not a folder',
};

/** The error for a failed write to the temporary folder, or `error` itself if the folder is not to blame. */
export function blameTemporaryFolder(error: unknown, purpose: string): unknown {
  const fault = folderFaults[errorCode(error) ?? ''];
  if (!fault) return error;
  return new InputError(
    `The temporary folder ${tmpdir()} ${fault}, and it is needed to ${purpose}.`,
    `Set ${process.platform === 'win32' ? 'TEMP' : 'TMPDIR'} to a folder with room.`,
  );
}

/** Does `write`, which writes only to the temporary folder. `purpose` follows "to": "unpack genome.fa.gz". */
export function inTemporaryFolder<T>(purpose: string, write: () => T): T {
  try {
    return write();
  } catch (error) {
    throw blameTemporaryFolder(error, purpose);
  }
}

/** A private folder in the temporary folder. */
export function temporaryFolder(purpose: string): Temporary {
  const folder = new Temporary(tmpdir(), ownedName());
  inTemporaryFolder(purpose, () => mkdirSync(folder.path, { mode: 0o700 }));
  return folder;
}

/** The descriptor of a file with no name, which any thread can use and the system removes however the process ends. */
export function namelessFile(purpose: string): number {
  const path = join(tmpdir(), ownedName());
  const descriptor = inTemporaryFolder(purpose, () => openSync(path, 'wx+', 0o600));
  unlinkSync(path);
  return descriptor;
}
