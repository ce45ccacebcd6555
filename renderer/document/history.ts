const MOST_STEPS = 200;
const GESTURE_MS = 800;

export interface History<T> {
  past: T[];
  present: T;
  future: T[];
  /** The last change, if the next may be part of the same gesture. */
  last?: { gesture: string; time: number };
}

export function historyOf<T>(present: T): History<T> {
  return { past: [], present, future: [] };
}

/** Changes of one `gesture` that follow each other closely, such as those of a dragged slider, are one step. */
export function advance<T>(history: History<T>, present: T, gesture?: string, time = Date.now()): History<T> {
  const { last } = history;
  const continues = last !== undefined && last.gesture === gesture && time - last.time < GESTURE_MS;
  return {
    past: continues ? history.past : [...history.past, history.present].slice(-MOST_STEPS),
    present,
    future: [],
    last: gesture === undefined ? undefined : { gesture, time },
  };
}

export function undo<T>(history: History<T>): History<T> {
  const { past, present, future } = history;
  if (past.length === 0) return history;
  return { past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] };
}

export function redo<T>(history: History<T>): History<T> {
  const { past, present, future } = history;
  if (future.length === 0) return history;
  return { past: [...past, present], present: future[0], future: future.slice(1) };
}
