import type { KindName } from '../../dataset/options.ts';
import type { SourceOptions } from '../../recipe/schema.ts';
import { packagePath } from '../../runtime/resources.ts';

export interface Sample {
  kind: KindName;
  source: SourceOptions;
}

const inSamples = (name: string): string => packagePath('resources/samples', name);

/** The FASTA is opened without an index file, so that nothing is written into the installation. */
export function samples(): Sample[] {
  const reference = inSamples('synthetic-reference.fasta');
  return [
    { kind: 'reads', source: { path: inSamples('synthetic-reads.bam'), reference } },
    { kind: 'sequences', source: { path: inSamples('synthetic-sequences.fasta'), fai: false } },
    { kind: 'cells', source: { path: inSamples('synthetic-cells.h5ad') } },
    { kind: 'molecules', source: { path: inSamples('synthetic-molecules.csv') } },
  ];
}
