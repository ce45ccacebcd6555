import { Button, Group, Stack, Table, Text, UnstyledButton } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { counted, formatCount, formatShare, listed } from '../../app/runtime/wording.ts';
import type { Audit, Duplicates, LeakingPair, Memoriser } from '../../app/split/audit/findings.ts';
import { duplicatesSentence, formatScore, metricNames, scoredLabels } from '../../app/split/audit/phrases.ts';
import { Await, Empty } from '../controls/Message.tsx';
import { Section } from '../controls/Section.tsx';
import { useActions, useDescription, useDocumentStore } from '../document/hooks.ts';
import { attempt } from '../host/notices.ts';
import { kindViews } from '../kinds.ts';
import { RecordCard } from '../record/RecordCard.tsx';
import { saveOutput } from '../shell/save.ts';
import { useAudit } from './audit.tsx';
import { Verdict } from './Leakage.tsx';
import { SizeBar } from './Sizes.tsx';
import classes from './split.module.css';
import { SplitTag } from './SplitTag.tsx';

const PAIRS_AT_A_TIME = 6;

/** The whole audit of the split that is shown. */
export function LeaksView(): ReactElement {
  const answer = useAudit();
  const store = useDocumentStore();
  const save = (
    <Button variant="default" size="compact-xs" onClick={() => attempt(saveOutput(store, 'split.writeReport'))}>
      Save report…
    </Button>
  );
  if (answer.live && !answer.data && !answer.loading && answer.error === undefined) {
    return <Empty>There is no split to audit. The split panel says why.</Empty>;
  }
  if (!answer.live) {
    return (
      <Empty>
        <Button onClick={() => answer.setLive(true)}>Measure leakage</Button>
      </Empty>
    );
  }
  return (
    <Await answer={answer}>
      {(audit) => (
        <div className={classes.report} tabIndex={0}>
          <Section title="Audit" busy={answer.loading} aside={save}>
            <Group justify="space-between" align="start">
              <Verdict audit={audit} />
            </Group>
            <Exposure audit={audit} />
            <Text size="xs" c="dimmed">
              {audit.definition}
            </Text>
          </Section>
          {audit.sharedGroups && audit.sharedGroups.count > 0 && (
            <SharedGroups names={audit.names} {...audit.sharedGroups} />
          )}
          {audit.worstPairs.length > 0 && <WorstPairs pairs={audit.worstPairs} />}
          {audit.memoriser.length > 0 && <MemoriserScores scores={audit.memoriser} />}
          {audit.duplicates && <DuplicateSets {...audit.duplicates} />}
        </div>
      )}
    </Await>
  );
}

function Exposure({ audit }: { audit: Audit }): ReactElement {
  return (
    <Group gap="lg" style={{ rowGap: 2 }}>
      {audit.exposed
        .filter(({ records }) => records > 0)
        .map(({ split, records, withNeighbour }) => (
          <Group key={split} gap={6}>
            <SplitTag name={split} />
            <span className="dimmed">
              {formatCount(withNeighbour)} of {formatCount(records)} exposed ({formatShare(withNeighbour / records)})
            </span>
          </Group>
        ))}
    </Group>
  );
}

function SharedGroups(props: { names: string[] } & NonNullable<Audit['sharedGroups']>): ReactElement {
  const { names, column, count, examples } = props;
  return (
    <Section title="Groups in several splits">
      <div>
        {counted(count, 'value')} of {column}
        {count > examples.length && ', of which these are the largest'}:
      </div>
      {examples.map(({ name, sizes }) => (
        <Group key={name} gap="xs" wrap="nowrap">
          <Text size="xs" truncate flex="0 0 160px">
            {name}
          </Text>
          <SizeBar sizes={Object.fromEntries(names.map((split, part) => [split, sizes[part]]))} />
        </Group>
      ))}
    </Section>
  );
}

function WorstPairs({ pairs }: { pairs: LeakingPair[] }): ReactElement {
  const { Pair } = kindViews[useDescription().kind];
  const [shown, setShown] = useState(PAIRS_AT_A_TIME);
  return (
    <Section title="Worst pairs">
      <Group role="list" gap={12}>
        {pairs.slice(0, shown).map(({ first, second, similarity }) => (
          <Stack
            role="listitem"
            key={`${first.index} ${second.index}`}
            gap={4}
            w={Pair && '100%'}
            className={classes.pair}
          >
            <Group gap={0} wrap="nowrap">
              <RecordCard record={first} plain={Pair !== undefined} />
              <Text size="xs" fw={600} w={36} ta="center" title="Similarity">
                {similarity.toFixed(2)}
              </Text>
              <RecordCard record={second} plain={Pair !== undefined} />
            </Group>
            {Pair && <Pair first={first.index} second={second.index} />}
          </Stack>
        ))}
      </Group>
      {shown < pairs.length && (
        <Button variant="default" size="compact-xs" mr="auto" onClick={() => setShown(shown + PAIRS_AT_A_TIME)}>
          More pairs
        </Button>
      )}
    </Section>
  );
}

function MemoriserScores({ scores }: { scores: Memoriser[] }): ReactElement {
  return (
    <Section title="The memoriser">
      <span className="dimmed">
        A model that only copies the label of the nearest train record. The better it does, the more a split flatters
        any model.
      </span>
      <Table fz="xs" verticalSpacing={3}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Label</Table.Th>
            {['This split', 'Random split', 'Guessing'].map((title) => (
              <Table.Th key={title} ta="right">
                {title}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {scores.map((memoriser, row) => (
            <Table.Tr key={row}>
              <Table.Td>
                {scoredLabels(memoriser)} <span className="dimmed">{metricNames[memoriser.metric]}</span>
              </Table.Td>
              {[memoriser.score, memoriser.random, memoriser.baseline].map((value, i) => (
                <Table.Td key={i} ta="right">
                  {formatScore(value)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Section>
  );
}

function DuplicateSets(duplicates: Duplicates): ReactElement {
  const { focus } = useActions();
  return (
    <Section title="Exact duplicates">
      {duplicatesSentence(duplicates)}
      {duplicates.examples.map((example) => (
        <Group key={example.records[0].index} gap="md" style={{ rowGap: 0 }}>
          {example.records.map(({ index, id, split }) => (
            <UnstyledButton key={index} fz="xs" maw={280} className="truncate" onClick={() => focus(index)}>
              <SplitTag name={split} /> {id}
            </UnstyledButton>
          ))}
          {example.labels.length > 0 && <span className="dimmed">disagree on {listed(example.labels, 3)}</span>}
        </Group>
      ))}
    </Section>
  );
}
