import { type Icon, IconAlignLeft, IconDna2, IconGrain, IconHexagons } from '@tabler/icons-react';
import type { Description } from '../../app/dataset/dataset.ts';
import type { KindName } from '../../app/dataset/options.ts';
import type { Similarity } from '../../app/dataset/similarity.ts';

/** What the shell and the studio know of a kind without asking the host. */
interface KindTraits {
  icon: Icon;
  formats: string;
  neighbours: Similarity['type'];
  /** If not, finding neighbours is a long job, which the user should be the one to start. */
  quickToAudit(description: Description): boolean;
}

export const kindTraits: Record<KindName, KindTraits> = {
  reads: {
    icon: IconAlignLeft,
    formats: 'BAM, CRAM, SAM',
    neighbours: 'spans',
    quickToAudit: ({ length }) => length <= 1e6,
  },
  sequences: {
    icon: IconDna2,
    formats: 'FASTA, FASTQ',
    neighbours: 'pairs',
    quickToAudit: ({ length, facts }) => length <= 5000 && Number(facts.residues) <= 3e5,
  },
  cells: {
    icon: IconGrain,
    formats: 'AnnData h5ad',
    neighbours: 'groups',
    quickToAudit: ({ length }) => length <= 2e5,
  },
  molecules: {
    icon: IconHexagons,
    formats: 'CSV, SMILES, SDF, xlsx',
    neighbours: 'pairs',
    quickToAudit: ({ length }) => length <= 1e5,
  },
};
