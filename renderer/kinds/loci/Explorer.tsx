import { type KeyboardEvent, type ReactElement, useEffect, useEffectEvent, useMemo, useState } from 'react';
import type { LociOutline } from '../../../app/kinds/loci/explore/places.ts';
import { SortedColumns } from '../../document/controls/ColumnTable.tsx';
import { Await, Empty } from '../../document/controls/Message.tsx';
import { useOrder } from '../../document/controls/RecordTable.tsx';
import { useActions, useDescription } from '../../document/hooks.ts';
import { useQuery } from '../../document/useQuery.ts';
import { Divider } from '../../widgets/controls/Divider.tsx';
import { useNavigation } from '../genomeView/useNavigation.ts';
import { useExploring } from './exploring.ts';
import { useGenes } from './genes/useGenes.ts';
import { LociBar } from './genome/LociBar.tsx';
import { LociView } from './genome/LociView.tsx';
import { useStepping } from './genome/useStepping.ts';
import classes from './loci.module.css';

/** They count from 0, and beside ids that count from 1 they would mislead. */
const UNLISTED = ['start', 'centre'];
/** They are in the id, or seldom wanted. */
const LAST_COLUMNS = ['contig', 'end', 'ref', 'alt', 'block', 'gc', 'ambiguous'];

/** The list opens as wide as the split, the id and the first label. */
const [SPLIT_WIDTH, LABEL_WIDTH] = [78, 100];

/** The pixels for a contig's name and two positions. */
function idWidthOf({ contigs, extents }: LociOutline): number {
  const letters = extents.reduce(
    (most, { contig, end }) => Math.max(most, `${contigs[contig].name}:${end}-${end}`.length),
    0,
  );
  return Math.max(130, Math.min(220, Math.ceil(7.4 * letters) + 16));
}

export function Explorer(): ReactElement {
  const { length, noun, warnings } = useDescription();
  const answer = useQuery('loci.outline', {});
  const nothing = (
    <Empty>
      There is no {noun} to show. {warnings.at(-1)}
    </Empty>
  );
  if (length === 0) return nothing;
  return (
    <Await answer={answer}>{(outline) => (outline.extents.length > 0 ? <Loci outline={outline} /> : nothing)}</Await>
  );
}

function Loci({ outline }: { outline: LociOutline }): ReactElement {
  const description = useDescription();
  const [{ showsList, sort: chosen }, explore] = useExploring();
  const idWidth = idWidthOf(outline);
  const [dragged, onResize] = useState<number>();
  const size = dragged ?? SPLIT_WIDTH + idWidth + (description.labels.length > 0 ? LABEL_WIDTH : 0);
  const columns = useMemo(() => {
    const rankOf = (name: string): number => (description.labels.includes(name) ? -2 : LAST_COLUMNS.indexOf(name));
    return description.columns
      .filter(({ name }) => !UNLISTED.includes(name))
      .sort((a, b) => rankOf(a.name) - rankOf(b.name));
  }, [description]);
  const sort = columns.some(({ name }) => name === chosen?.key) ? chosen : undefined;
  const records = useOrder(sort).data ?? undefined;
  const stepping = useStepping(records);
  const genes = useGenes(outline);
  const navigation = useNavigation(genes.outline);

  const { focus } = useActions();
  const begin = useEffectEvent(() => stepping.at === undefined && focus(outline.firstKept));
  useEffect(() => void begin(), []);

  function onKeyDown({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): void {
    const isTyped = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
    const by = { f: 1, b: -1 }[key];
    if (by && !isTyped && !ctrlKey && !metaKey && !altKey) stepping.step(by);
  }

  return (
    <div className={`fill ${classes.explorer}`} onKeyDown={onKeyDown}>
      <LociBar {...{ outline, stepping, genes, navigation }} />
      <div className={classes.beside}>
        {showsList && (
          <>
            <div className={classes.list} style={{ width: size }}>
              <SortedColumns
                label="Loci"
                idWidth={idWidth}
                {...{ columns, records, sort }}
                onSort={(next) => explore({ sort: next })}
              />
            </div>
            <Divider label="Width of the list of loci" side="left" range={[140, 700]} {...{ size, onResize }} />
          </>
        )}
        <LociView {...{ outline, navigation }} genes={genes.usable} />
      </div>
    </div>
  );
}
