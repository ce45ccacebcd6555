import { NativeSelect } from '@mantine/core';
import { type ReactElement, useMemo, useState } from 'react';
import { useSplit } from '../../document/live.tsx';
import { Chart } from '../../widgets/controls/Chart.tsx';
import { Section } from '../../widgets/controls/Section.tsx';
import { labelPlot } from './plots.ts';

export function Labels(): ReactElement | null {
  const split = useSplit();
  const [chosen, setChosen] = useState<string>();
  const label = split?.labels.find(({ name }) => name === chosen) ?? split?.labels.at(0);
  const options = useMemo(() => split && label && labelPlot(label, split.names), [split, label]);
  if (!split || !label || !options) return null;
  const choice = split.labels.length > 1 && (
    <NativeSelect
      aria-label="Label to show"
      maw={180}
      data={split.labels.map(({ name }) => name)}
      value={label.name}
      onChange={({ target }) => setChosen(target.value)}
    />
  );
  return (
    <Section title="Labels" aside={choice}>
      <Chart title={`Shares of ${label.name}`} options={options} />
    </Section>
  );
}
