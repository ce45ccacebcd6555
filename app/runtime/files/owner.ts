// A temporary file's name says which process made it, so that a later run can tell whether that one still lives.
import { randomBytes } from 'node:crypto';
import { readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { errorCode } from '../errors.ts';
import { sha256 } from '../hash.ts';

const OWNED_NAME = /^\.?aliquot-([0-9a-f]{12})-(\d+)-(\d+)-[0-9a-f]{8}(\.|$)/;

/** Nothing on systems other than Linux. */
function fromProc(path: string, read: (path: string, encoding: 'utf8') => string = readFileSync): string {
  try {
    return read(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

/** proc(5): fields 3 and 22. The start tells a process from an earlier one that had its number. */
function statusOf(pid: number): { state?: string; start?: string } {
  const line = fromProc(`${pid}/stat`);
  const fields = line.slice(line.lastIndexOf(')') + 2).split(' ');
  return { state: fields.at(0), start: fields.at(19) };
}

/** Where a process number means something: one machine since its boot, and one container on it. */
const here = sha256(hostname(), fromProc('sys/kernel/random/boot_id'), fromProc('self/ns/pid', readlinkSync)).slice(
  0,
  12,
);
const ownStart = statusOf(process.pid).start ?? '0';

/** A name that nothing else has. A dot may be put before it, and extensions after it. */
export function ownedName(): string {
  return `aliquot-${here}-${process.pid}-${ownStart}-${randomBytes(4).toString('hex')}`;
}

function isRunning(pid: number, start: string): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) === 'ESRCH') return false;
  }
  const status = statusOf(pid);
  return status.start === undefined || (status.start === start && status.state !== 'Z');
}

/** What became of the process that made a name. Undefined if the name is not from `ownedName`. */
export function ownerOf(name: string): 'running' | 'ended' | 'elsewhere' | undefined {
  const match = OWNED_NAME.exec(name);
  if (!match) return undefined;
  const [, place, pid, start] = match;
  if (place !== here) return 'elsewhere';
  return isRunning(Number(pid), start) ? 'running' : 'ended';
}
