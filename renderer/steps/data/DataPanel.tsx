import { Text } from '@mantine/core';
import { memo, type ReactElement, useMemo, useState } from 'react';
import { counted, formatCount } from '../../../app/runtime/wording.ts';
import { Warning } from '../../document/controls/Message.tsx';
import { RecipeOptions } from '../../document/controls/RecipeOptions.tsx';
import { useDescription, useDocument, useRecipe } from '../../document/hooks.ts';
import { useKindView } from '../../document/kindView.ts';
import { usePassing } from '../../document/live.tsx';
import { countOf } from '../../document/selection.ts';
import { useQuery } from '../../document/useQuery.ts';
import { Disclosure } from '../../widgets/controls/Disclosure.tsx';
import { Section } from '../../widgets/controls/Section.tsx';
import { Columns } from './Columns.tsx';
import classes from './data.module.css';
import { factLines } from './facts.ts';
import { Files } from './Files.tsx';

export const DataPanel = memo(function DataPanel() {
  const { length, noun, sources, facts, warnings } = useDescription();
  const reopening = useDocument(({ opened, history }) => opened?.source !== history.present.source);
  const { Onward } = useKindView();
  const passing = usePassing();
  const passed = useMemo(() => passing && countOf(passing), [passing]);
  return (
    <>
      <Section title="Data" busy={reopening}>
        <div>
          <Text size="lg" fw={600}>
            {counted(length, noun)}
          </Text>
          {passed !== undefined && <div>{formatCount(passed)} pass the filters</div>}
        </div>
        <Files sources={sources} />
        <dl className={classes.facts}>
          {factLines(facts).map(([name, text]) => (
            <div key={name}>
              <dt className="truncate">{name}</dt>
              <dd className="truncate" title={text}>
                {text}
              </dd>
            </div>
          ))}
        </dl>
        <ChangedSinceSaved />
        {warnings.map((warning) => (
          <Warning key={warning}>{warning}</Warning>
        ))}
        {Onward && <Onward />}
        <SourceOptions />
      </Section>
      <Columns />
    </>
  );
});

function ChangedSinceSaved(): ReactElement | null {
  const { name } = useDescription();
  const saved = useDocument(({ seal }) => seal);
  const { data: now, loading } = useQuery('studio.seal', saved ? {} : null);
  if (!saved || !now || loading || (now.digest === saved.digest && now.bytes === saved.bytes)) return null;
  return (
    <Warning>
      {name} has changed since the project was saved, so the split may differ and pins of single records may hold other
      ones. Check them, then save the project again.
    </Warning>
  );
}

function SourceOptions(): ReactElement | null {
  const description = useDescription();
  const recipe = useRecipe();
  const [open, setOpen] = useState(false);
  const options = useKindView().sourceOptions(recipe, description);
  const set = Object.keys(recipe.source).filter((key) => key !== 'path' && key !== 'morePaths').length;
  if (options.length === 0) return null;
  return (
    <>
      <Disclosure open={open} onToggle={setOpen}>
        Source options {set > 0 && <span className="dimmed">{set} set</span>}
      </Disclosure>
      {open && <RecipeOptions section="source" options={options} />}
    </>
  );
}
