import type { DownloadSettings } from '../../app/runtime/network/settings.ts';

/** How a workspace uses this machine. None of it changes a result. */
export interface WorkspaceSettings {
  /** The most task threads that the user wants. Without it the machine's allowance decides. */
  threads?: number;
  /** Undefined turns the cache off. */
  cacheFolder: string | undefined;
  downloads?: DownloadSettings;
  /** If set, the only files and folders that requests may name. */
  reach?: { root: string; also: string[] };
}
