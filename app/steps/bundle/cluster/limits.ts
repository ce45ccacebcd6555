export const DEFAULT_TASKS = 16;
export const MOST_TASKS = 10_000;
