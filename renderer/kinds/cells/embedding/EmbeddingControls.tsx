import type { ReactElement } from 'react';
import { useDescription } from '../../../document/hooks.ts';
import { useQuery } from '../../../document/useQuery.ts';
import { useExploring } from '../exploring.ts';
import { Choice } from './Choice.tsx';
import { GeneSearch } from './GeneSearch.tsx';

const MOST_AXES = 100;
const A_GENE = 'a gene';

export function EmbeddingControls(): ReactElement {
  const { columns, facts } = useDescription();
  const [{ embedding, axes, column, gene }, explore] = useExploring();
  const embeddings = useQuery('cells.embeddings', {}).data ?? [];
  const shown = embeddings.find(({ name }) => name === embedding) ?? embeddings.at(0);
  const numbers = Array.from({ length: Math.min(MOST_AXES, shown?.width ?? 0) }, (_, axis) => String(axis + 1));
  return (
    <>
      {shown && (
        <Choice
          label="Embedding"
          width={92}
          names={embeddings.map(({ name }) => name)}
          value={shown.name}
          onChange={(name) => explore({ embedding: name, axes: [0, 1] })}
        />
      )}
      {numbers.length > 2 &&
        ['Horizontal axis', 'Vertical axis'].map((label, side) => (
          <Choice
            key={label}
            label={label}
            width={54}
            names={numbers}
            value={numbers[axes[side]]}
            onChange={(number) =>
              explore({ axes: side === 0 ? [Number(number) - 1, axes[1]] : [axes[0], Number(number) - 1] })
            }
          />
        ))}
      <span className="dimmed">Colour</span>
      <Choice
        label="Colour by"
        none="the split"
        names={[...columns.map(({ name }) => name), ...(gene ? [A_GENE] : [])]}
        value={gene ? A_GENE : column}
        onChange={(name) => explore({ column: name, gene: undefined })}
      />
      {facts.matrix !== 'none' && <GeneSearch />}
    </>
  );
}
