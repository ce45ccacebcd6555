/** How a workspace uses this machine. None of it changes a result. */
export interface WorkspaceSettings {
  threads: number;
  /** Undefined turns the cache off. */
  cacheFolder: string | undefined;
  /** If set, the only files and folders that requests may name. */
  reach?: { root: string; also: string[] };
}
