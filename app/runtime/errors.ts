/** A fault in a file or a setting. The message names the cause, then the way out. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(problem: string, remedy?: string) {
    super(remedy ? `${problem} ${remedy}` : problem);
  }
}

/** Options that make no sense, whatever the file holds. The command line exits with 2. */
export class UsageError extends InputError {
  override name = 'UsageError';
}

/** The job was cancelled, or a newer request took its place. */
export class Cancelled extends Error {
  override name = 'Cancelled';

  constructor(message = 'Cancelled.') {
    super(message);
  }
}

/** An error as it crosses a thread or a socket. */
export interface Failure {
  name: string;
  message: string;
  stack?: string;
}

const systemFaults: Record<string, (path: string) => string> = {
  ENOENT: (path) => `${path} does not exist. Check the path.`,
  EACCES: (path) => `Permission to use ${path} was denied. Check its permissions, or choose another place.`,
  EPERM: (path) => `Permission to use ${path} was denied. Check its permissions, or choose another place.`,
  EISDIR: (path) => `${path} is a folder. Name a file.`,
  ENOTDIR: (path) => `Part of ${path} is a file, not a folder. Check the path.`,
  EROFS: (path) => `${path} is on a read-only disk. Choose another place.`,
  ENOSPC: (path) => `The disk is full at ${path}. Free some space, or choose another disk.`,
  EDQUOT: (path) => `The disk quota is used up at ${path}. Free some space, or choose another disk.`,
  EFBIG: (path) => `The disk does not allow a file as large as ${path}. Choose another disk.`,
};

/** The `code` of a failed system call, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Object && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Puts any thrown value into words for the user. */
export function toFailure(error: unknown): Failure {
  const stack = error instanceof Error ? error.stack : undefined;
  if (error instanceof InputError || error instanceof Cancelled || error instanceof Fault) {
    return { name: error.name, message: error.message, stack };
  }
  const describe = systemFaults[errorCode(error) ?? ''];
  if (describe) {
    return { name: 'InputError', message: describe((error as { path?: string }).path ?? 'the file'), stack };
  }
  return { name: 'Fault', message: `This is a fault in Aliquot, not in your data: ${messageOf(error)}`, stack };
}

/** An unforeseen error that has already been put into words. */
class Fault extends Error {
  override name = 'Fault';
}

const classes: Record<string, new (message: string) => Error> = { InputError, UsageError, Cancelled };

export function fromFailure({ name, message, stack }: Failure): Error {
  return Object.assign(new (classes[name] ?? Fault)(message), { stack });
}
