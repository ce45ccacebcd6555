import { useMemo } from 'react';
import type { GenomeOutline } from '../../../../app/kinds/genomeView/outline.ts';
import type { LociOutline } from '../../../../app/kinds/loci/explore/places.ts';
import { useDocument, useDocumentStore } from '../../../document/hooks.ts';
import { useQuery } from '../../../document/useQuery.ts';

export interface ChosenGenes {
  path?: string;
  /** The same, once the file has been read and fits the genome. */
  usable?: string;
  error?: string;
  choose(path: string | undefined): void;
  /** With room for the genes, on contigs whose lengths no file gives. */
  outline: GenomeOutline;
}

export function useGenes(outline: LociOutline): ChosenGenes {
  const store = useDocumentStore();
  const path = useDocument(({ genes }) => genes);
  const { data, error, loading } = useQuery('loci.surveyGenes', path ? { path } : null);
  const ends = error || outline.hasReference ? undefined : data?.ends;
  return {
    ...{ path, error },
    usable: loading || error ? undefined : path,
    choose: (genes) => store.setState({ genes }),
    outline: useMemo(() => {
      const contigs = outline.contigs.map(({ name, length }, contig) => ({
        name,
        length: Math.max(length, ends?.[contig] ?? 0),
      }));
      return { ...outline, contigs };
    }, [outline, ends]),
  };
}
