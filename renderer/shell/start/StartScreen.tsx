import { Button, Group, SimpleGrid, Stack, Text, Title, UnstyledButton } from '@mantine/core';
import { IconTrash } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { sentenceOf } from '../../../app/runtime/wording.ts';
import { openPaths, openSource } from '../../document/open.ts';
import { addDocument, pathOfWork, titleOf, useShell } from '../../document/tabs.ts';
import { act, desktop } from '../../host/connection.ts';
import { attempt } from '../../host/notices.ts';
import { folderOf, nameOf } from '../../host/paths.ts';
import { useAction } from '../../host/useAnswer.ts';
import { kindViews } from '../../kinds/list.ts';
import { IconButton } from '../../widgets/controls/IconButton.tsx';
import { runCommand } from '../commands.ts';
import { Logo } from '../Logo.tsx';
import classes from './start.module.css';

export function StartScreen(): ReactElement {
  return (
    <div className={classes.screen}>
      <Stack maw={720} mx="auto" px="md" pt="9vh" pb="xl" gap={28}>
        <Group gap="md" wrap="nowrap">
          <Logo size={46} />
          <div>
            <Title order={1} fz={24} fw={600}>
              Aliquot
            </Title>
            <Text c="dimmed">Look at biological data, split it without leaks, and export tensors.</Text>
          </div>
        </Group>
        <div className={classes.drop}>
          <Text c="dimmed">
            {desktop
              ? 'Drop data files, a folder, a project or a bundle here.'
              : 'Open data files, a folder, a project or a bundle on the machine that serves this window.'}
          </Text>
          <Group gap="xs" justify="center">
            <Button onClick={() => runCommand('open')}>Open…</Button>
            <Button variant="default" onClick={() => runCommand('open-folder')}>
              Folder…
            </Button>
            <Button variant="default" onClick={() => runCommand('open-molnet')}>
              MoleculeNet…
            </Button>
          </Group>
        </div>
        <Samples />
        <Recoveries />
        <Recent />
      </Stack>
    </div>
  );
}

function Samples(): ReactElement {
  const samples = useAction('studio.samples', {}).data ?? [];
  return (
    <Stack component="section" aria-label="Samples" gap={8}>
      <h2 className="caption">Try a synthetic sample</h2>
      <SimpleGrid cols={Object.keys(kindViews).length} spacing="xs" mih={92}>
        {samples.map(({ kind, source, genes }) => {
          const { icon: Picture, opens } = kindViews[kind];
          return (
            <UnstyledButton key={kind} className={classes.sample} onClick={() => openSource(source, { genes })}>
              <Picture size={22} stroke={1.5} color="var(--selection)" aria-hidden />
              <Text span fw={600} mt={4}>
                {sentenceOf(kind)}
              </Text>
              <Text span size="xs" c="dimmed">
                {opens}
              </Text>
            </UnstyledButton>
          );
        })}
      </SimpleGrid>
    </Stack>
  );
}

function Recoveries(): ReactElement | null {
  const tabs = useShell((shell) => shell.tabs);
  const { data = [], retry } = useAction('studio.recoveries', {});
  const lost = data.filter(({ id }) => !tabs.some((tab) => tab.id === id));
  if (lost.length === 0) return null;
  return (
    <Stack component="section" aria-label="Unsaved work" gap={0}>
      <h2 className="caption" style={{ marginBottom: 6 }}>
        Unsaved work
      </h2>
      {lost.map(({ id, time, work }) => {
        const name = titleOf(pathOfWork(work));
        const discard = (): void => attempt(act('studio.keepRecovery', { id }).then(retry));
        return (
          <Group key={id} gap={4} wrap="nowrap">
            <UnstyledButton className={classes.line} onClick={() => addDocument(work, { recoveredId: id })}>
              <strong className="truncate">Restore {name}</strong>
              <span className="dimmed truncate">
                {new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' })}
              </span>
            </UnstyledButton>
            <IconButton label={`Discard the work on ${name}`} icon={IconTrash} onClick={discard} />
          </Group>
        );
      })}
    </Stack>
  );
}

function Recent(): ReactElement | null {
  const { data: paths = [], retry } = useAction('studio.recent', {});
  if (paths.length === 0) return null;
  return (
    <Stack component="section" aria-label="Recent" gap={0}>
      <Group justify="space-between" mb={4}>
        <h2 className="caption">Recent</h2>
        <IconButton
          label="Forget these"
          icon={IconTrash}
          onClick={() => attempt(act('studio.remember', {}).then(retry))}
        />
      </Group>
      {paths.map((path) => (
        <UnstyledButton key={path} className={classes.line} onClick={() => attempt(openPaths([path]))}>
          <strong className="truncate">{nameOf(path)}</strong>
          <span className="dimmed truncate">{folderOf(path)}</span>
        </UnstyledButton>
      ))}
    </Stack>
  );
}
