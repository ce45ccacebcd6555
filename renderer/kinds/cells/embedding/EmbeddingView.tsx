import { type ReactElement, useMemo, useState } from 'react';
import { counted, formatCount } from '../../../../app/runtime/wording.ts';
import { Await, Empty, Failure } from '../../../document/controls/Message.tsx';
import { useActions, useDescription, useFocused, useHighlight } from '../../../document/hooks.ts';
import { usePassing } from '../../../document/live.tsx';
import { countOf, maskOf } from '../../../document/selection.ts';
import { useQuery } from '../../../document/useQuery.ts';
import { useMap } from '../../../steps/map/useMap.ts';
import { Scatter } from '../../../widgets/scatter/Scatter.tsx';
import classes from '../cells.module.css';
import { useExploring } from '../exploring.ts';
import { CellTip } from './CellTip.tsx';
import { emphasisOf, labelsOf } from './emphasis.ts';
import { CategoryLegend, SplitLegend } from './Legend.tsx';
import { LevelLegend } from './LevelLegend.tsx';
import { useShading } from './useShading.ts';

/** The chosen embedding or, if the file has none, a map made from its counts. */
export function EmbeddingView(): ReactElement {
  const { facts, length } = useDescription();
  const [{ embedding, axes }] = useExploring();
  const embeddings = useQuery('cells.embeddings', {});
  const name = embedding ?? embeddings.data?.at(0)?.name;
  const positions = useQuery('cells.positions', name === undefined ? null : { name, axes });
  const lacking = embeddings.data?.length === 0;
  const map = useMap(lacking && facts.matrix !== 'none' && length > 0);

  if (length === 0) return <Empty>This file has no cells.</Empty>;
  if (!lacking) {
    const answer = embeddings.data ? positions : { ...embeddings, data: undefined };
    return (
      <Await answer={answer}>
        {(data) => <Plot positions={data} caption={`${name} · ${counted(length, 'cell')}`} />}
      </Await>
    );
  }
  if (facts.matrix === 'none')
    return (
      <Empty>This file has neither an embedding nor X, so there is nothing to plot. Its cells are under List.</Empty>
    );
  if (map.loading)
    return <Empty>This file has no embedding, so one is being made. {map.progress && `${map.progress.stage}…`}</Empty>;
  return <Await answer={map}>{(data) => <Plot positions={data.positions} caption={data.caption} />}</Await>;
}

const NONE: number[] = [];

function Plot({ positions, caption }: { positions: Float32Array; caption: string }): ReactElement {
  const { colouring, categories, levels, error, retry, loading } = useShading();
  const { select, focus } = useActions();
  const passing = usePassing();
  const selected = useHighlight();
  const [hiddenSplits, setHiddenSplits] = useState(NONE);
  const [pointed, setPointed] = useState<{ codes: unknown; code?: number }>();

  const { codes, palette } = colouring;
  const hidden = categories || levels ? NONE : hiddenSplits;
  const lit = pointed?.codes === codes ? pointed.code : undefined;
  const onLight = (code?: number) => setPointed({ codes, code });
  const emphasis = useMemo(
    () => emphasisOf({ codes, passing, selected, hidden, lit }),
    [codes, passing, selected, hidden, lit],
  );
  const labels = useMemo(
    () => categories && labelsOf(categories, positions, passing),
    [categories, positions, passing],
  );
  const filtered = useMemo(() => (passing ? passing.length - countOf(passing) : 0), [passing]);

  return (
    <div className={classes.plot}>
      <div className={classes.picture}>
        <Scatter
          {...{ positions, colouring, emphasis, labels }}
          label={`Cells in ${caption}`}
          marked={useFocused()}
          onLasso={(cells) => select(cells.length > 0 ? maskOf(codes.length, cells) : undefined, { label: 'by lasso' })}
          onPick={(cell) => (cell === undefined ? select(undefined) : focus(cell))}
          tooltip={(cell) => <CellTip {...{ cell, categories, levels }} />}
        />
        <p className={classes.caption}>
          {caption}
          {filtered > 0 && `, ${formatCount(filtered)} hidden by filters`}
        </p>
      </div>
      <section className={classes.legend} aria-label="Legend" aria-busy={loading}>
        {error !== undefined && <Failure message={error} retry={retry} />}
        {levels ? (
          <LevelLegend key={levels.title} levels={levels} />
        ) : categories ? (
          <CategoryLegend key={categories.column} {...{ categories, palette, onLight }} />
        ) : (
          <SplitLegend {...{ palette, hidden, onLight }} onHide={setHiddenSplits} />
        )}
      </section>
    </div>
  );
}
