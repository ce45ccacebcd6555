import * as z from 'zod';
import type { Failure } from '../../runtime/errors.ts';
import type { Progress } from '../../runtime/job.ts';

export const MAX_MESSAGE_BYTES = 32 * 2 ** 20;

export const MOST_THREADS = 1024;

export const threadCount = z.int().min(1).max(MOST_THREADS);

const id = z.int().min(0);
const name = z.string().max(100);
/** Names one open file of a window. Each has a thread of its own. */
const document = z.string().min(1).max(100);

/** What a window sends, as JSON. A query carries its whole recipe, so a host can lose its state and go on. */
export const clientMessageSchema = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('query'), id, name, input: z.unknown(), document, recipe: z.unknown() }),
  z.strictObject({ type: z.literal('action'), id, name, input: z.unknown() }),
  z.strictObject({ type: z.literal('cancel'), id }),
  z.strictObject({ type: z.literal('close'), document }),
  z.strictObject({ type: z.literal('threads'), wanted: threadCount.optional() }),
]);

export type ClientMessage = z.infer<typeof clientMessageSchema>;

export type Request = Extract<ClientMessage, { type: 'query' | 'action' }>;

/** What the native menus can ask of the window. */
export type MenuCommand =
  | 'open'
  | 'open-folder'
  | 'open-molnet'
  | 'save-project'
  | 'save-project-as'
  | 'save-split-table'
  | 'export'
  | 'close-document'
  | 'undo'
  | 'redo'
  | 'copy-command'
  | 'toggle-theme'
  | 'clear-cache'
  | 'set-threads';

/** How many task threads a host may run at once. */
export interface ThreadPlan {
  threads: number;
  /** What the user asked for, if anything. */
  wanted?: number;
  /** What it takes when the user asks for nothing. */
  usual: number;
  most: number;
  /** Why no more than `most`, as a clause: "there are only 2 cores". */
  reason: string;
}

/** What the window is to open: a tab each or, with `together`, its sources as one dataset. */
export interface Arrival {
  files: string[];
  together?: boolean;
}

/** What a host sends, in the encoding of wire.ts. */
export type HostMessage =
  /** The first message of a connection. `folder` is where choosing a file starts. */
  | ({ type: 'hello'; plan: ThreadPlan; folder: string } & Arrival)
  | { type: 'threads'; plan: ThreadPlan }
  | ({ type: 'open' } & Arrival)
  | { type: 'command'; command: MenuCommand }
  | { type: 'notice'; message: string }
  | { type: 'progress'; id: number; progress: Progress }
  | { type: 'result'; id: number; value: unknown }
  | { type: 'failure'; id: number; failure: Failure };

/** What the preload script exposes as `window.aliquot`. In a browser it is absent, and `./socket` carries the messages. */
export interface DesktopBridge {
  /** Asks for `hello`, and hands every message from then on to `receive`. */
  connect(receive: (message: Uint8Array) => void): void;
  send(message: string): void;
  /** Native dialogs. They give no path if the user cancels. */
  choose(dialog: PathDialog): Promise<string[]>;
  /** The path of a dropped file. */
  pathOf(file: File): string;
}

export const pathDialogSchema = z.strictObject({
  purpose: z.enum(['open-files', 'open-file', 'open-folder', 'save']),
  title: z.string().max(200),
  suggestion: z.string().max(4096).optional(),
});

export type PathDialog = z.infer<typeof pathDialogSchema>;
