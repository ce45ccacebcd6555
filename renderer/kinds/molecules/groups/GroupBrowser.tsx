import { type ReactElement, type ReactNode, useMemo, useState } from 'react';
import type { Groups } from '../../../../app/dataset/similarity.ts';
import { counted, formatCount } from '../../../../app/runtime/wording.ts';
import { Empty } from '../../../document/controls/Message.tsx';
import { useActions } from '../../../document/hooks.ts';
import { usePassing, useSplit } from '../../../document/live.tsx';
import { maskOf } from '../../../document/selection.ts';
import { splitColour, usePalette } from '../../../widgets/colours.ts';
import { type TableColumn, VirtualTable } from '../../../widgets/table/VirtualTable.tsx';
import classes from '../molecules.module.css';
import { Structure } from '../Structure.tsx';
import { MoleculeTable } from '../table/MoleculeTable.tsx';
import { countDivided, listGroups, spreadOf } from './groups.ts';

const PICTURE = { width: 132, height: 76 };

function Spread({ members }: { members: Uint32Array }): ReactElement {
  const split = useSplit();
  const palette = usePalette();
  const spread = split ? spreadOf(members, split) : [];
  const words = spread.map(({ name, count }) => `${formatCount(count)} ${name}`).join(', ');
  return (
    <div className={classes.spread} title={words}>
      {formatCount(members.length)}
      <div className={classes.bar} role="img" aria-label={words || 'Not split yet'}>
        {spread.map(({ name, count }) => (
          <span key={name} style={{ flexGrow: count, background: splitColour(palette, name) }} />
        ))}
      </div>
    </div>
  );
}

interface GroupBrowserProps {
  noun: 'scaffold' | 'cluster';
  groups: Groups;
  /** Which scaffold stands for a group. Without one its centroid does, whose index is the group's number. */
  scaffold?: 'plain' | 'generic';
  /** The options that decide the groups. */
  children?: ReactNode;
}

/** Groups, largest first, beside the members of one. Picking a group selects it, so that it can be pinned. */
export function GroupBrowser({ noun, groups, scaffold, children }: GroupBrowserProps): ReactElement {
  const { select } = useActions();
  const passing = usePassing();
  const split = useSplit();
  const list = useMemo(() => listGroups(groups, passing), [groups, passing]);
  const divided = useMemo(() => split && countDivided(groups, split), [groups, split]);
  const [picked, setPicked] = useState({ list, row: -1 });
  const current = picked.list === list && picked.row >= 0 ? picked.row : undefined;
  const mask = useMemo(
    () => maskOf(groups.length, list.count > 0 ? list.members(current ?? 0) : []),
    [groups, list, current],
  );

  const shownFor = (row: number): number => (scaffold ? list.members(row)[0] : list.number(row));

  function onPick(row: number): void {
    setPicked({ list, row });
    select(maskOf(groups.length, list.members(row)), { label: `in one ${noun}` });
  }

  const columns: TableColumn[] = [
    { key: 'picture', title: scaffold ? 'Scaffold' : 'Centroid', width: PICTURE.width + 16 },
    { key: 'size', title: 'Molecules', width: 76, grow: true },
  ];
  return (
    <>
      <div className="toolbar">
        <span role="status" className={classes.summary}>
          {counted(list.count, noun)}
          {divided !== undefined && <span className="dimmed">, {formatCount(divided)} in more than one split</span>}
        </span>
        {children}
      </div>
      {list.count === 0 ? (
        <Empty>No molecule passes the filters.</Empty>
      ) : (
        <div className={classes.browser}>
          <div className={classes.groups}>
            <VirtualTable
              label={`${noun}s`}
              rowCount={list.count}
              rowHeight={PICTURE.height + 4}
              {...{ columns, current, onPick }}
              isSelected={(row) => row === (current ?? 0)}
              cell={(row, { key }) =>
                key === 'size' ? (
                  <Spread members={list.members(row)} />
                ) : (
                  <Structure record={shownFor(row)} {...{ scaffold, ...PICTURE }} />
                )
              }
            />
          </div>
          <MoleculeTable key={current} mask={mask} />
        </div>
      )}
    </>
  );
}
