import { NativeSelect, SegmentedControl } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { Failure } from '../../document/controls/Message.tsx';
import { RecordSplitTag } from '../../document/controls/SplitTag.tsx';
import { useActions, useDescription, useFocused, useHighlight } from '../../document/hooks.ts';
import { usePassing, useSplit } from '../../document/live.tsx';
import { maskOf } from '../../document/selection.ts';
import { useQuery } from '../../document/useQuery.ts';
import { usePalette } from '../../widgets/colours.ts';
import { Scatter } from '../../widgets/scatter/Scatter.tsx';
import { coloursByColumn, coloursBySplit, emphasisOf } from './appearance.ts';
import classes from './map.module.css';
import type { RecordMap } from './recordMap.ts';

const BY_SPLIT = '';

function RecordTip({ record }: { record: number }): ReactElement {
  const { data, loading } = useQuery('dataset.ids', { records: [record] });
  return (
    <>
      <div className="truncate">{loading ? '…' : data?.[0]}</div>
      <RecordSplitTag record={record} />
    </>
  );
}

/** A finished map, linked to the split, the filters and the selection. */
export function MapPlot({ map }: { map: RecordMap }): ReactElement {
  const { length, columns, labels } = useDescription();
  const { select, focus } = useActions();
  const [layout, setLayout] = useState('UMAP');
  const [colourBy, setColourBy] = useState(BY_SPLIT);
  const { positions, caption } = layout === 'PCA' ? map.pca : map;

  const theme = usePalette();
  const split = useSplit();
  const column = useQuery('dataset.column', colourBy === BY_SPLIT ? null : { name: colourBy });
  const colours = useMemo(
    () => (column.data ? coloursByColumn(column.data, theme) : coloursBySplit(length, split, theme)),
    [column.data, length, split, theme],
  );
  const passing = usePassing();
  const selected = useHighlight();
  const emphasis = useMemo(() => emphasisOf(length, passing, selected), [length, passing, selected]);
  const choices = columns.filter(({ name, type }) => type !== 'text' || labels.includes(name));

  return (
    <div className="fill">
      <div className="toolbar">
        <SegmentedControl
          size="xs"
          aria-label="Layout of the map"
          data={['UMAP', 'PCA']}
          value={layout}
          onChange={setLayout}
        />
        <NativeSelect
          aria-label="Colour the map by"
          maw={180}
          data={[
            { value: BY_SPLIT, label: 'Colour by split' },
            ...choices.map(({ name }) => ({ value: name, label: `Colour by ${name}` })),
          ]}
          value={colourBy}
          onChange={(event) => setColourBy(event.currentTarget.value)}
        />
        <ul className={classes.legend} aria-label="Colours of the map">
          {colours.legend.map(({ name, colour }, i) => (
            <li key={i} className="split-tag">
              <span className="swatch" style={{ background: colour }} />
              <span className="truncate">{name}</span>
            </li>
          ))}
        </ul>
        {column.error && <Failure message={column.error} retry={column.retry} />}
      </div>
      <Scatter
        label={caption}
        positions={positions}
        colouring={colours}
        emphasis={emphasis}
        marked={useFocused()}
        onPick={focus}
        onLasso={(records) => select(records.length > 0 ? maskOf(length, records) : undefined)}
        tooltip={(record) => <RecordTip record={record} />}
      />
      <p className={classes.caption}>{caption}</p>
    </div>
  );
}
