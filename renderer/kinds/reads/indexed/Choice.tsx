import { Box, Button, Group, MultiSelect, NumberInput, Radio, Stack, Text } from '@mantine/core';
import { Fragment, type ReactElement, type ReactNode, useState } from 'react';
import type { Indexed } from '../../../../app/kinds/reads/queries.ts';
import type { SourceOptions } from '../../../../app/recipe/schema.ts';
import { formatCount } from '../../../../app/runtime/wording.ts';
import { DEFAULT_SEED } from '../../../../app/steps/split/options.ts';
import { Warning } from '../../../document/controls/Message.tsx';
import { useActions, useRecipePart } from '../../../document/hooks.ts';
import { Section } from '../../../widgets/controls/Section.tsx';
import { formatLocus } from '../../genomeView/locus.ts';
import { useNavigation } from '../../genomeView/useNavigation.ts';
import { formatReads, readsOf } from './Counts.tsx';
import { describePart, EVERY_READ, NO_PART } from './part.ts';
import { useIndexed } from './useIndexed.ts';

/** One way to choose what is split. */
interface Way {
  label: string;
  description: string;
  /** Undefined until its fields are filled in. */
  part?: Partial<SourceOptions>;
  /** How many reads would be split one by one. */
  reads?: number;
  fields?: ReactNode;
}

/** The size of the sample that is offered first. */
const SAMPLED_READS = 2e6;

/** Chooses what of a large source is read and split. */
export function Choice(): ReactElement {
  const indexed = useIndexed().data;
  const part = describePart(useRecipePart('source'));
  const { edit } = useActions();
  return (
    <Section title="What to split">
      {part ? (
        <>
          <span role="status">Reading {part}… You can look around meanwhile.</span>
          <Button variant="default" onClick={() => edit('source', NO_PART)}>
            Choose another part
          </Button>
        </>
      ) : (
        indexed && <Ways {...indexed} />
      )}
    </Section>
  );
}

function useWays({ genome }: Indexed): Way[] {
  const { locus } = useNavigation(genome);
  const region = formatLocus(locus, genome);
  const all = readsOf(genome.extents);
  const nameOf = ({ contig }: { contig: number }): string => genome.contigs[contig].name;
  const [contigs, setContigs] = useState<string[]>([]);
  const [percent, setPercent] = useState<number | string>(
    Math.min(10, Number(((100 * SAMPLED_READS) / all).toPrecision(1))),
  );
  const [seed, setSeed] = useState<number | string>(DEFAULT_SEED);
  const sample = Number((Number(percent) / 100).toPrecision(12));
  return [
    { label: 'The region in view', description: region, part: { region } },
    {
      label: 'Some contigs',
      description: 'Only their part of the file is read.',
      part: contigs.length > 0 ? { contigs } : undefined,
      reads: readsOf(genome.extents.filter((extent) => contigs.includes(nameOf(extent)))),
      fields: (
        <MultiSelect
          aria-label="Contigs to split"
          placeholder="Choose contigs"
          searchable
          limit={100}
          data={[...new Set(genome.extents.map(nameOf))]}
          value={contigs}
          onChange={setContigs}
        />
      ),
    },
    {
      label: 'A sample of templates',
      description: 'From everywhere, with mates together. The whole file is read once.',
      part: sample > 0 && sample <= 1 && seed !== '' ? { sample, sampleSeed: Number(seed) } : undefined,
      reads: Math.round(all * sample),
      fields: (
        <Group grow gap="xs">
          <NumberInput size="xs" label="Percent" min={0} max={100} value={percent} onChange={setPercent} />
          <NumberInput
            size="xs"
            label="Seed"
            allowNegative={false}
            allowDecimal={false}
            value={seed}
            onChange={setSeed}
          />
        </Group>
      ),
    },
    {
      label: 'Everything, by contig',
      description: 'Whole contigs go to the splits. Any size fits.',
      part: { stream: 'contig' },
    },
    {
      label: 'Everything, by block',
      description: 'Stretches of the genome go to the splits. Any size fits.',
      part: { stream: 'block' },
    },
    {
      label: 'All reads, one by one',
      description: 'With every method and column. The whole file is read once.',
      part: EVERY_READ,
      reads: all,
    },
  ];
}

function Ways(indexed: Indexed): ReactElement {
  const ways = useWays(indexed);
  const [chosen, setChosen] = useState(0);
  const { edit } = useActions();
  const { minMapq, excludeFlags } = useRecipePart('source');
  const { part, reads = 0 } = ways[chosen];
  const tooMany = reads > indexed.limit;
  // The limit counts what passes the filters, which the index does not know.
  const mayFit = !tooMany || Boolean(minMapq) || Boolean(excludeFlags?.length);
  return (
    <>
      <Text size="xs" c="dimmed">
        This source is large, so only its index has been read.
      </Text>
      <Radio.Group aria-label="Part to split" value={String(chosen)} onChange={(value) => setChosen(Number(value))}>
        <Stack gap={10}>
          {ways.map(({ label, description, fields }, way) => (
            <Fragment key={way}>
              <Radio size="xs" value={String(way)} label={label} description={description} />
              {way === chosen && fields && <Box pl={28}>{fields}</Box>}
            </Fragment>
          ))}
        </Stack>
      </Radio.Group>
      {reads > 0 && <span>That is {formatReads(reads, indexed.exact && (part?.sample ?? 1) === 1)} reads.</span>}
      {tooMany && <Warning>At most {formatCount(indexed.limit)} reads can be split one by one.</Warning>}
      <Button disabled={!part || !mayFit} onClick={() => part && edit('source', part)}>
        Split this
      </Button>
    </>
  );
}
