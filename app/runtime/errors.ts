/** A fault in a file or a setting. The message names the cause, then the way out. */
export class InputError extends Error {
  override name = 'InputError';

  constructor(problem: string, remedy?: string) {
    super(remedy ? `${problem} ${remedy}` : problem);
  }
}

/** The `code` of an InputError about files that are sound, but have too many records to be opened as they are. */
export const TOO_LARGE = 'TOO_LARGE';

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
  /** Of a failed system call. */
  code?: string;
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
  ELOOP: (path) => `${path} is a link that leads back to itself. Mend the link.`,
  ENAMETOOLONG: (path) => `${path} is too long a name for its disk. Choose a shorter one.`,
  EBUSY: (path) => `${path} is in use by another program, or is where a disk is mounted. Choose another name.`,
  EIO: (path) => `The disk failed at ${path}. Check that it is still connected, and try again.`,
  ESTALE: (path) => `The network disk lost track of ${path}. Try again.`,
  EFBIG: (path) => `The disk does not allow a file as large as ${path}. Choose another disk.`,
};

/** The `code` of a failed system call, such as ENOENT. */
export function errorCode(error: unknown): string | undefined {
  return error instanceof Object && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Whether zlib blames its data. Any other failure of it, such as a lack of memory, says nothing about the file. */
export function isCompressionFault(error: unknown): boolean {
  return errorCode(error) === 'Z_DATA_ERROR' || errorCode(error) === 'Z_BUF_ERROR';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Puts any thrown value into words for the user. */
export function toFailure(error: unknown): Failure {
  const stack = error instanceof Error ? error.stack : undefined;
  const code = errorCode(error);
  if (error instanceof InputError || error instanceof Cancelled || error instanceof Fault) {
    return { name: error.name, message: error.message, stack, ...(code && { code }) };
  }
  const describe = systemFaults[code ?? ''];
  if (describe) {
    return { name: 'InputError', message: describe((error as { path?: string }).path ?? 'the file'), stack, code };
  }
  return { name: 'Fault', message: `This is a fault in Aliquot, not in your data: ${messageOf(error)}`, stack };
}

/** An unforeseen error that has already been put into words. */
class Fault extends Error {
  override name = 'Fault';
}

const classes: Record<string, new (message: string) => Error> = { InputError, UsageError, Cancelled };

export function fromFailure({ name, message, ...details }: Failure): Error {
  return Object.assign(new (classes[name] ?? Fault)(message), details);
}

const FULL_DISK = ['ENOSPC', 'EDQUOT', 'EFBIG'];

/** Makes a failed write name the path that the user knows, and not a temporary one or none. */
export function naming(path: string, error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  if ('syscall' in error) return Object.assign(error, { path });
  // One from another thread is in words already.
  const code = errorCode(error) ?? '';
  return FULL_DISK.includes(code) ? Object.assign(error, { message: systemFaults[code](path) }) : error;
}
