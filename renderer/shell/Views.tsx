import { Tabs } from '@mantine/core';
import { memo, useId, useState } from 'react';
import { useKindView } from '../document/kindView.ts';
import { CompareView } from '../steps/audit/CompareView.tsx';
import { LeaksView } from '../steps/audit/LeaksView.tsx';
import { MapView } from '../steps/map/MapView.tsx';
import { SelectionBar } from '../steps/split/SelectionBar.tsx';
import { Layer } from './Layer.tsx';
import classes from './shell.module.css';

/** The middle of the window. */
export const Views = memo(function Views() {
  const { title, Explorer } = useKindView();
  const id = useId();
  const [shown, setShown] = useState(0);
  const [visited, setVisited] = useState([0]);
  // A view that is kept goes on while it is hidden, since its position or its layout would be costly to lose.
  const views = [
    { name: title, View: Explorer, kept: true },
    { name: 'Map', View: MapView, kept: true },
    { name: 'Leaks', View: LeaksView, kept: false },
    { name: 'Compare', View: CompareView, kept: false },
  ];

  function show(view: number): void {
    setShown(view);
    if (!visited.includes(view)) setVisited([...visited, view]);
  }

  return (
    <Tabs id={id} className="fill" value={String(shown)} onChange={(value) => show(Number(value))}>
      <div className="strip">
        <Tabs.List aria-label="Views">
          {views.map(({ name }, view) => (
            <Tabs.Tab key={view} value={String(view)}>
              {name}
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <SelectionBar />
      </div>
      <div className={classes.layers}>
        {views.map(({ name, View, kept }, view) => (
          <Layer key={view} id={`${id}-panel-${view}`} role="tabpanel" aria-label={name} shown={view === shown}>
            {(view === shown || (kept && visited.includes(view))) && <View />}
          </Layer>
        ))}
      </div>
    </Tabs>
  );
});
