import { useMemo } from 'react';
import type { Categories, Levels } from '../../../../app/kinds/cells/explore/shades.ts';
import { useDescription } from '../../../document/hooks.ts';
import { useSplit } from '../../../document/live.tsx';
import { useAsk } from '../../../document/useQuery.ts';
import { type Answer, useAnswer } from '../../../host/useAnswer.ts';
import { splitColours, usePalette } from '../../../widgets/colours.ts';
import type { Colouring } from '../../../widgets/scatter/scene.ts';
import { useExploring } from '../exploring.ts';
import { categoryColours, levelColours } from './colours.ts';

export interface Shading extends Omit<Answer<unknown>, 'data'> {
  colouring: Colouring;
  /** What the colours stand for. With neither, they stand for the split. */
  categories?: Categories;
  levels?: Levels;
}

/** The colours that were chosen. Those before them stay until they have been read. */
export function useShading(): Shading {
  const [{ gene, column }] = useExploring();
  const { columns, length } = useDescription();
  const ask = useAsk();
  const request = useMemo(() => {
    if (!gene && column === undefined) return null;
    if (!ask) return 'wait';
    return async (signal: AbortSignal): Promise<Pick<Shading, 'categories' | 'levels'>> => {
      const named = { column: column ?? '' };
      if (gene) return { levels: await ask('cells.levels', { gene: gene.gene }, { signal }) };
      if (columns.some(({ name, type }) => name === column && type === 'number')) {
        return { levels: await ask('cells.levels', named, { signal }) };
      }
      return { categories: await ask('cells.categories', named, { signal }) };
    };
  }, [ask, gene, column, columns]);
  const { data, ...state } = useAnswer(request);

  const palette = usePalette();
  const split = useSplit();
  const chosen = useMemo((): Colouring | undefined => {
    if (data?.levels) return { codes: data.levels.codes, palette: levelColours(palette) };
    return (
      data?.categories && { codes: data.categories.codes, palette: categoryColours(palette, data.categories.names) }
    );
  }, [data, palette]);
  const bySplit = useMemo(
    (): Colouring => ({ codes: split?.split ?? new Uint8Array(length), palette: splitColours(palette, split?.names) }),
    [split, length, palette],
  );
  return { ...state, ...data, colouring: chosen ?? bySplit };
}
