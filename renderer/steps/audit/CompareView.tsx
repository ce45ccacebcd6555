import { Button, Group, Table, Text, TextInput } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import { type ReactElement, useMemo } from 'react';
import type { Candidate } from '../../../app/recipe/project/format.ts';
import { formatCount, formatShare } from '../../../app/runtime/wording.ts';
import type { Audit } from '../../../app/steps/audit/findings.ts';
import { formatScore, hasExposure, metricNames } from '../../../app/steps/audit/phrases.ts';
import type { SplitSummary } from '../../../app/steps/split/split.ts';
import { useAudit } from '../../document/audit.tsx';
import { Failure } from '../../document/controls/Message.tsx';
import { useActions, useDocument, useDocumentStore, useRecipe } from '../../document/hooks.ts';
import { useSplitAnswer } from '../../document/live.tsx';
import { askerOf } from '../../document/useQuery.ts';
import { type Answer, useAnswer } from '../../host/useAnswer.ts';
import { IconButton } from '../../widgets/controls/IconButton.tsx';
import { describeSettings } from '../split/settings.ts';
import { SizeBar } from '../split/Sizes.tsx';
import classes from '../split/split.module.css';

const titles = ['Dropped', 'Leaking pairs', 'Test exposed', 'Memoriser'];

const settingsOf = ({ filters, split }: Omit<Candidate, 'name'>): string => JSON.stringify([filters, split]);

/** The split that is shown beside those that were kept. */
export function CompareView(): ReactElement {
  const store = useDocumentStore();
  const candidates = useDocument((state) => state.candidates);
  const { filters, split } = useRecipe();
  const [preview, audit] = [useSplitAnswer(), useAudit()];
  const now = settingsOf({ filters, split });
  const isKept = candidates.some((candidate) => settingsOf(candidate) === now);
  const keep = (): void =>
    store.setState({ candidates: [...candidates, { name: describeSettings(split), filters, split }] });

  return (
    <div className={classes.report}>
      <Table fz="xs" verticalSpacing={4} horizontalSpacing={8} aria-label="Candidate splits">
        <Table.Thead>
          <Table.Tr>
            <Table.Th>Split</Table.Th>
            <Table.Th>Sizes</Table.Th>
            {titles.map((title) => (
              <Table.Th key={title} ta="right">
                {title}
              </Table.Th>
            ))}
            <Table.Td w={84} />
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          <Table.Tr bg="var(--panel)">
            <Table.Th scope="row">Now: {describeSettings(split)}</Table.Th>
            <Figures answer={audit.live && preview.error === undefined ? audit : preview} />
            <Table.Td>
              <Button size="compact-xs" fullWidth disabled={isKept} onClick={keep}>
                {isKept ? 'Kept' : 'Keep'}
              </Button>
            </Table.Td>
          </Table.Tr>
          {candidates.map((candidate, i) => (
            <CandidateRow key={settingsOf(candidate) + i} candidate={candidate} inUse={settingsOf(candidate) === now} />
          ))}
        </Table.Tbody>
      </Table>
      {candidates.length === 0 && (
        <Text size="xs" c="dimmed" p="sm">
          Keep this split, change the settings on the right, and see the two side by side. Candidates are saved with the
          project.
        </Text>
      )}
    </div>
  );
}

function CandidateRow({ candidate, inUse }: { candidate: Candidate; inUse: boolean }): ReactElement {
  const store = useDocumentStore();
  const { replace, holds } = useActions();
  const { name, filters, split } = candidate;
  const id = useDocument((state) => state.id);
  const opened = useDocument((state) =>
    state.opened?.source === state.history.present.source ? state.opened : undefined,
  );
  const labels = useDocument(({ history }) => history.present.encoding.labels);
  const tasks = useDocument(({ history }) => history.present.encoding.tasks);
  const { live } = useAudit();
  const request = useMemo(() => {
    if (!opened) return 'wait';
    const ask = askerOf(id, { format: 1, source: opened.source, filters, split, encoding: { labels, tasks } });
    return async (signal: AbortSignal): Promise<SplitSummary | Audit> => {
      if (split.pins?.some((pin) => !holds(pin)))
        throw new Error('Its pins were made when the records were numbered differently.');
      return ask(live ? 'split.audit' : 'split.preview', {}, { signal });
    };
  }, [id, opened, filters, split, labels, tasks, live, holds]);
  const answer = useAnswer(request);
  const change = (into: Candidate[]): void =>
    store.setState(({ candidates }) => ({ candidates: candidates.flatMap((one) => (one === candidate ? into : one)) }));

  return (
    <Table.Tr>
      <Table.Td>
        <TextInput
          variant="unstyled"
          aria-label="Name of the candidate"
          maxLength={200}
          value={name}
          onChange={({ target }) => change([{ ...candidate, name: target.value }])}
        />
      </Table.Td>
      <Figures answer={answer} />
      <Table.Td>
        <Group gap={2} wrap="nowrap">
          <Button
            variant="default"
            size="compact-xs"
            aria-label={`Use ${name}`}
            disabled={inUse}
            onClick={() => replace({ filters, split })}
          >
            Use
          </Button>
          <IconButton label={`Forget ${name}`} icon={IconTrash} onClick={() => change([])} />
        </Group>
      </Table.Td>
    </Table.Tr>
  );
}

function Figures({ answer: { data, error, loading } }: { answer: Answer<SplitSummary | Audit> }): ReactElement {
  if (error !== undefined || !data) {
    return <Table.Td colSpan={1 + titles.length}>{error === undefined ? '…' : <Failure message={error} />}</Table.Td>;
  }
  const audit = 'verdict' in data ? data : undefined;
  const verdict = audit?.verdict;
  const leakage = verdict?.outcome === 'withheld' ? undefined : audit?.leakage;
  const threshold = leakage?.threshold;
  const memoriser = audit?.memoriser.at(0);
  const figures = [
    [formatCount(data.sizes.dropped)],
    [
      leakage ? formatCount(leakage.crossPairs) : verdict && 'no verdict',
      [threshold && `at ${threshold}`, verdict?.outcome === 'doubtful' && 'in doubt'].filter(Boolean).join(', '),
    ],
    [leakage && hasExposure(data) ? formatShare(leakage.testWithTrainNeighbour) : undefined],
    [
      memoriser && formatScore(memoriser.score),
      memoriser && `${metricNames[memoriser.metric]} (${memoriser.intervals.score.map(formatScore).join(' to ')})`,
    ],
  ];
  return (
    <>
      <Table.Td>
        <SizeBar sizes={data.sizes} />
      </Table.Td>
      {figures.map(([figure, unit], i) => (
        <Table.Td key={i} ta="right" aria-busy={loading} style={{ whiteSpace: 'nowrap' }}>
          <span className={classes.aging}>
            {figure ?? '–'} {unit && <span className="dimmed">{unit}</span>}
          </span>
        </Table.Td>
      ))}
    </>
  );
}
