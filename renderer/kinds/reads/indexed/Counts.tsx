import { Text, UnstyledButton } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Indexed } from '../../../../app/kinds/reads/queries.ts';
import { counted, formatCount } from '../../../../app/runtime/wording.ts';
import { Warning } from '../../../document/controls/Message.tsx';
import { RecipeOptions } from '../../../document/controls/RecipeOptions.tsx';
import { Files } from '../../../steps/data/Files.tsx';
import { Section } from '../../../widgets/controls/Section.tsx';
import { listedExtents, locusOn } from '../../genomeView/locus.ts';
import { useNavigation } from '../../genomeView/useNavigation.ts';
import classes from '../reads.module.css';
import { ToLoci } from '../ToLoci.tsx';
import { useIndexed } from './useIndexed.ts';

/** An estimate is given to two figures. */
export function formatReads(reads: number, exact: boolean): string {
  return exact ? formatCount(reads) : `about ${formatCount(Math.round(Number(reads.toPrecision(2))))}`;
}

export function readsOf(extents: { records: number }[]): number {
  return extents.reduce((sum, { records }) => sum + records, 0);
}

/** What the indexes count, and the options that change what the pileup shows. */
export function Counts(): ReactElement {
  const { data, loading } = useIndexed();
  return (
    <>
      <Section title="Data" busy={loading}>
        {data && (
          <div>
            <Text size="lg" fw={600}>
              {formatReads(readsOf(data.genome.extents), data.exact)} reads
            </Text>
            <Text size="xs" c="dimmed">
              Mapped, before any filter. {data.exact ? 'Counted by the index.' : 'Estimated: the index has no counts.'}
            </Text>
          </div>
        )}
        <Files />
        {data?.warnings.map((warning) => (
          <Warning key={warning}>{warning}</Warning>
        ))}
        <ToLoci />
        <RecipeOptions
          section="source"
          options={[
            'reference',
            { name: 'minMapq', placeholder: '0' },
            { name: 'excludeFlags', placeholder: 'nothing' },
          ]}
        />
      </Section>
      {data && <Contigs {...data} />}
    </>
  );
}

function Contigs({ genome, exact }: Indexed): ReactElement {
  const { locus, goTo } = useNavigation(genome);
  const shown = listedExtents(genome);
  const others = genome.extents.length - shown.length;
  return (
    <Section title="Contigs">
      <div>
        {shown.map(({ contig, records }) => (
          <UnstyledButton
            key={contig}
            className={classes.contig}
            aria-current={contig === locus.contig || undefined}
            onClick={() => goTo(locusOn(contig, genome))}
          >
            <span className="truncate">{genome.contigs[contig].name}</span> <span>{formatReads(records, exact)}</span>
          </UnstyledButton>
        ))}
      </div>
      {others > 0 && <span className="dimmed">and {counted(others, 'more contig')} with reads</span>}
    </Section>
  );
}
