import { useMemo } from 'react';
import type { Alphabet } from '../../../../app/kinds/residues/alphabet.ts';
import { useDescription } from '../../../document/hooks.ts';
import { usePalette } from '../../../widgets/colours.ts';
import { residueColours } from './colours.ts';

export function useAlphabet(): Alphabet {
  return useDescription().facts.alphabet as Alphabet;
}

export function useResidueColours(): string[] {
  const alphabet = useAlphabet();
  const { scheme } = usePalette();
  return useMemo(() => residueColours(alphabet, scheme), [alphabet, scheme]);
}

export function unitOf(alphabet: Alphabet): string {
  return { dna: 'bp', rna: 'nt', protein: 'aa' }[alphabet];
}
