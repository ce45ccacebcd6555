// The library reads and writes files alone. A command passes its pipes and devices through temporary ones.
import { constants, createReadStream, createWriteStream, mkdirSync, writeFileSync } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Cancelled, errorCode, InputError, naming } from '../../app/runtime/errors.ts';
import { namesDescriptor } from '../../app/runtime/files/input.ts';
import { checkOutput, type Output, protectInputs, type Sort } from '../../app/runtime/files/output.ts';
import { inTemporaryFolder, type Temporary, temporaryFolder } from '../../app/runtime/files/temporary.ts';

/** How long a named pipe waits for the program at its other end to start. */
const PATIENCE_MS = 2000;
const STANDARD_OUTPUT = /^\/(dev\/stdout|(dev|proc\/self)\/fd\/1)$/;

export class Pipes {
  private folder?: Temporary;
  private made = 0;
  private readonly copies = new Map<string, string>();
  private readonly deliveries: (() => Promise<void>)[] = [];
  /** Whether standard output carries a file, so that nothing else may be printed there. */
  takesStandardOutput = false;

  constructor(private readonly signal: AbortSignal) {}

  /** A file that holds what `path` does: itself, or a copy of a pipe. */
  async input(path: string): Promise<string> {
    if (!(await stat(path).catch(() => undefined))?.isFIFO()) return path;
    if (!this.copies.has(path)) this.copies.set(path, await this.copy(path));
    return this.copies.get(path) ?? path;
  }

  /** Checks an output, and gives the file to write for it. `deliver` passes that on to a pipe or a device. */
  async output(output: Output, sort: Sort): Promise<string> {
    const path = resolve(output.out);
    const stats = await stat(path).catch(() => undefined);
    if (!stats || !(namesDescriptor(path) || stats.isFIFO() || stats.isCharacterDevice())) {
      await checkOutput(output, sort);
      return path;
    }
    if (stats.isFile()) await protectInputs(path, output.inputs);
    const file = this.newFile(path, `write to ${path}`);
    const standard = STANDARD_OUTPUT.test(path);
    this.takesStandardOutput ||= standard;
    const held = stats.isFIFO() && !standard ? await this.awaitReader(path) : undefined;
    this.deliveries.push(async () => {
      const sink = standard ? process.stdout : createWriteStream(path, { flags: 'a' });
      try {
        await pipeline(createReadStream(file), sink, { end: !standard, signal: this.signal });
      } catch (error) {
        this.checkSignal();
        // A reader such as `head` may close the pipe before all is written.
        if (errorCode(error) !== 'EPIPE') throw naming(path, error);
      } finally {
        await held?.close();
      }
    });
    return file;
  }

  async deliver(): Promise<void> {
    for (const delivery of this.deliveries) await delivery();
  }

  async close(): Promise<void> {
    await this.folder?.remove();
  }

  private checkSignal(): void {
    if (this.signal.aborted) throw new Cancelled();
  }

  /** It has the pipe's name, since messages and manifests give that. */
  private newFile(pipe: string, purpose: string): string {
    this.folder ??= temporaryFolder(purpose);
    const folder = join(this.folder.path, String(this.made++));
    inTemporaryFolder(purpose, () => mkdirSync(folder));
    return join(folder, basename(pipe));
  }

  /** A pipe that is opened in the usual way blocks for ever if nothing opens its other end. */
  private async copy(path: string): Promise<string> {
    const purpose = `hold what the pipe ${path} gives`;
    const file = this.newFile(path, purpose);
    const pipe = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const deadline = Date.now() + (namesDescriptor(path) ? 0 : PATIENCE_MS);
    const buffer = Buffer.alloc(2 ** 20);
    try {
      for (let started = false; ;) {
        this.checkSignal();
        // Undefined while a writer has yet to write, and 0 while there is no writer.
        const read = await pipe.read(buffer, 0, buffer.length, null).catch((error: unknown) => {
          if (errorCode(error) !== 'EAGAIN') throw error;
        });
        if (read?.bytesRead) {
          inTemporaryFolder(purpose, () => writeFileSync(file, buffer.subarray(0, read.bytesRead), { flag: 'a' }));
          started = true;
        } else if (read && started) return file;
        else if (read && Date.now() >= deadline) {
          throw new InputError(`${path} is a pipe, and nothing was written to it.`, 'Check the command that feeds it.');
        } else await sleep(1);
      }
    } finally {
      await pipe.close();
    }
  }

  /** The handle keeps the pipe open, so that its reader waits. */
  private async awaitReader(path: string): Promise<FileHandle> {
    for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(10)) {
      this.checkSignal();
      try {
        return await open(path, constants.O_WRONLY | constants.O_NONBLOCK);
      } catch (error) {
        if (errorCode(error) !== 'ENXIO') throw error;
      }
    }
    throw new InputError(`${path} is a pipe, and nothing reads it.`, 'Start its reader first, or name a file.');
  }
}
