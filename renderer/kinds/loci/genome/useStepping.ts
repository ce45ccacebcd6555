import { useMemo } from 'react';
import { useActions, useDescription, useFocused, useSelection } from '../../../document/hooks.ts';
import { maskOf } from '../../../document/selection.ts';

export interface Stepping {
  /** The focused locus's place in the list, if it is there. */
  at?: number;
  count: number;
  /** From no locus it goes to the first. */
  step(by: number): void;
}

/** Moves the focus along the list. `records` is undefined for all of them, in their own order. */
export function useStepping(records: Uint32Array | undefined): Stepping {
  const { length } = useDescription();
  const { focus, select } = useActions();
  const [focused, selection] = [useFocused(), useSelection()];
  const found = useMemo(
    () => (focused === undefined ? -1 : (records?.indexOf(focused) ?? focused)),
    [records, focused],
  );
  const count = records?.length ?? length;
  return {
    at: found < 0 ? undefined : found,
    count,
    step(by) {
      const next = found < 0 ? 0 : found + by;
      if (next < 0 || next >= count) return;
      const record = records?.[next] ?? next;
      // A click on a row selected that one, and it should not stay behind.
      if (selection?.count === 1) select(maskOf(length, [record]));
      focus(record);
    },
  };
}
