import { Button, Checkbox, Group, Modal, Stack, Table, Text } from '@mantine/core';
import { type ReactElement, useState } from 'react';
import { molnetSettingsSchema } from '../../../app/formats/molnet/settings.ts';
import { Cancelled, messageOf } from '../../../app/runtime/errors.ts';
import type { DownloadSettings } from '../../../app/runtime/network/settings.ts';
import { formatCount } from '../../../app/runtime/wording.ts';
import { Await, Failure } from '../../document/controls/Message.tsx';
import { openSource } from '../../document/open.ts';
import { usePathQuestion } from '../../host/choosePath.ts';
import { act } from '../../host/connection.ts';
import { attempt } from '../../host/notices.ts';
import { useAction } from '../../host/useAnswer.ts';
import { OptionField } from '../../widgets/controls/OptionField.tsx';

export function MolnetDialog({ onClose }: { onClose(): void }): ReactElement {
  const kept = useAction('studio.molnetSettings', {});
  const picking = usePathQuestion(({ question }) => question !== undefined);
  return (
    <Modal opened title="Open from MoleculeNet" size={760} closeOnEscape={!picking} onClose={onClose}>
      <Await answer={kept}>{(initial) => <Catalogue initial={initial} onClose={onClose} />}</Await>
    </Modal>
  );
}

function Catalogue({ initial, onClose }: { initial: DownloadSettings; onClose(): void }): ReactElement {
  const [settings, setSettings] = useState(initial);
  const [fetching, setFetching] = useState<{ name: string; percent?: number; controller: AbortController }>();
  const [problem, setProblem] = useState<string>();
  const list = useAction('molnet.list', settings);
  const download = settings.download ?? list.data?.download ?? false;

  function change(changes: DownloadSettings): void {
    const next = { ...settings, ...changes };
    setSettings(next);
    attempt(act('studio.keepMolnetSettings', next));
  }

  async function open(name: string): Promise<void> {
    const controller = new AbortController();
    setProblem(undefined);
    setFetching({ name, controller });
    try {
      const { path } = await act(
        'molnet.fetch',
        { name, ...settings },
        {
          signal: controller.signal,
          onProgress: ({ done, total }) => setFetching({ name, controller, percent: total && (100 * done) / total }),
        },
      );
      openSource({ path });
      onClose();
    } catch (error) {
      if (!(error instanceof Cancelled)) setProblem(messageOf(error));
      setFetching(undefined);
    }
  }

  return (
    <Stack gap="sm">
      <Await answer={list}>
        {({ sets }) => (
          <Table fz="xs" verticalSpacing={3}>
            <Table.Thead>
              <Table.Tr>
                <Table.Th>Set</Table.Th>
                <Table.Th>Measures</Table.Th>
                <Table.Th>Task</Table.Th>
                <Table.Th ta="right">Tasks</Table.Th>
                <Table.Th ta="right">Molecules</Table.Th>
                <Table.Td />
              </Table.Tr>
            </Table.Thead>
            <Table.Tbody>
              {sets.map(({ name, about, task, tasks, rows, present }) => {
                const own = fetching?.name === name ? fetching : undefined;
                const verb = own ? 'Cancel' : present || !download ? 'Open' : 'Download';
                return (
                  <Table.Tr key={name}>
                    <Table.Th scope="row">{name}</Table.Th>
                    <Table.Td>{about}</Table.Td>
                    <Table.Td>{task}</Table.Td>
                    <Table.Td ta="right">{tasks}</Table.Td>
                    <Table.Td ta="right">{formatCount(rows)}</Table.Td>
                    <Table.Td w={110}>
                      <Button
                        size="compact-xs"
                        fullWidth
                        variant={present ? 'filled' : 'default'}
                        aria-label={`${verb} ${name}`}
                        disabled={fetching && !own}
                        onClick={() => (own ? own.controller.abort() : attempt(open(name)))}
                      >
                        {verb} {own?.percent ? `(${Math.floor(own.percent)}%)` : ''}
                      </Button>
                    </Table.Td>
                  </Table.Tr>
                );
              })}
            </Table.Tbody>
          </Table>
        )}
      </Await>
      {problem && <Failure message={problem} />}
      <Group grow gap="xs" align="start">
        <OptionField
          name="dataFolder"
          schema={molnetSettingsSchema.shape.folder}
          browseFor="open-folder"
          value={settings.folder}
          placeholder={list.data?.folder}
          onChange={(folder) => change({ folder: folder as string | undefined })}
        />
        <OptionField
          name="mirror"
          schema={molnetSettingsSchema.shape.mirror}
          value={settings.mirror}
          placeholder={list.data?.mirror}
          onChange={(mirror) => change({ mirror: mirror as string | undefined })}
        />
      </Group>
      <Group justify="space-between">
        <Checkbox
          label="Download sets that are not in the data folder"
          checked={download}
          onChange={({ target }) => change({ download: target.checked })}
        />
        <Text size="xs" c="dimmed">
          MoleculeNet: Wu et al. 2018
        </Text>
      </Group>
    </Stack>
  );
}
