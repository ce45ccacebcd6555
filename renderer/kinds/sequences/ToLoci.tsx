import type { ReactElement } from 'react';
import { formatCount } from '../../../app/runtime/wording.ts';
import { useDescription, useRecipePart } from '../../document/hooks.ts';
import { fileOfLoci, LociMenu } from '../LociMenu.tsx';

/** The second is Enformer's, for a genome that would have too many of the first. */
const [SHORT_TILE, LONG_TILE] = [1000, 131_072];
const MOST_TILES = 200_000;

/** Opens loci with this FASTA as their reference, if it can be one. */
export function ToLoci(): ReactElement | null {
  const { path, morePaths } = useRecipePart('source');
  const { facts } = useDescription();
  if (morePaths || facts.format !== 'FASTA' || facts.alphabet !== 'dna' || Number(facts.longest) < SHORT_TILE)
    return null;
  const tile =
    Number(facts.residues) / SHORT_TILE > MOST_TILES && Number(facts.longest) >= LONG_TILE ? LONG_TILE : SHORT_TILE;
  const tiles = { label: `Tiles of ${formatCount(tile)} bases`, source: async () => ({ path, tile }) };
  return <LociMenu ways={[tiles, fileOfLoci({ reference: path })]} />;
}
