import type { ReactElement } from 'react';
import { sourcePaths } from '../../../app/dataset/several/names.ts';
import { useRecipePart } from '../../document/hooks.ts';
import { choosePath } from '../../host/choosePath.ts';
import { fileOfLoci, LociMenu, type WayToLoci } from '../LociMenu.tsx';

/** Opens loci with these reads as their tracks. */
export function ToLoci(): ReactElement {
  const source = useRecipePart('source');
  const { path, morePaths, region, contigs, minMapq, excludeFlags } = source;
  const candidates: WayToLoci = {
    label: 'Where the reads differ from the reference',
    async source() {
      const reference =
        source.reference ?? (await choosePath({ purpose: 'open-file', title: 'Choose the reference FASTA' }));
      return reference === undefined
        ? undefined
        : { path, morePaths, reference, candidates: true, region, contigs, minMapq, excludeFlags };
    },
  };
  const file = fileOfLoci({ reference: source.reference, tracks: sourcePaths(source), minMapq, excludeFlags });
  return <LociMenu ways={[candidates, file]} />;
}
