import { Button, Group, Modal, Stack, Text, TextInput } from '@mantine/core';
import { IconArrowUp, IconFile, IconFolderFilled } from '@tabler/icons-react';
import { type ReactElement, useState } from 'react';
import type { FolderEntry } from '../../../app/document/window/folder.ts';
import { messageOf } from '../../../app/runtime/errors.ts';
import { formatBytes, formatCount } from '../../../app/runtime/wording.ts';
import { Await, Empty, Failure, Warning } from '../../document/controls/Message.tsx';
import { type PathQuestion, usePathQuestion } from '../../host/choosePath.ts';
import { act, useHost } from '../../host/connection.ts';
import { folderOf, isAbsolute, nameOf } from '../../host/paths.ts';
import { useAction } from '../../host/useAnswer.ts';
import { IconButton } from '../../widgets/controls/IconButton.tsx';
import { type PickMode, type TableColumn, VirtualTable } from '../../widgets/table/VirtualTable.tsx';
import classes from '../shell.module.css';

const columns: TableColumn[] = [
  { key: 'name', title: 'Name', width: 200, grow: true },
  { key: 'size', title: 'Size', width: 90, align: 'right' },
];

const verbs = { 'open-files': 'Open', 'open-file': 'Open', 'open-folder': 'Choose', save: 'Save' };

/** What a browser shows in place of a native dialog: the folders of the machine that holds the data. */
export function PathPicker(): ReactElement | null {
  const { question } = usePathQuestion();
  // A question that is asked before the host has named its folder waits for it.
  const root = useHost((host) => host.folder);
  return question && root ? <Picker {...question} root={root} /> : null;
}

function Picker({ purpose, title, suggestion = '', answer, root }: PathQuestion & { root: string }): ReactElement {
  const [folder, setFolder] = useState(isAbsolute(suggestion) ? folderOf(suggestion) : root);
  const [name, setName] = useState(nameOf(suggestion));
  /** The files that are picked besides `name`. */
  const [more, setMore] = useState<string[]>([]);
  const [problem, setProblem] = useState<string>();
  const [replacing, setReplacing] = useState<string>();
  const listing = useAction('studio.list', { path: folder });
  const path = isAbsolute(name) ? name : `${listing.data?.path ?? `${folder}/`}${name}`;
  const parent = listing.data?.path.slice(0, -1) === root ? undefined : listing.data?.parent;

  function type(text: string): void {
    setName(text);
    setMore([]);
    setProblem(undefined);
  }

  function pick(entries: FolderEntry[], row: number, mode: PickMode): void {
    const names = entries.map((entry) => entry.name);
    const anchor = names.indexOf(name);
    if (purpose !== 'open-files' || mode === 'only' || anchor < 0) return type(names[row]);
    if (mode === 'extend')
      return setMore(names.slice(Math.min(anchor, row), Math.max(anchor, row) + 1).filter((one) => one !== name));
    setMore([...more, names[row]].filter((one) => one !== name && (one !== names[row] || !more.includes(one))));
  }

  async function submit(): Promise<void> {
    if (more.length > 0) {
      const picked = listing.data?.entries.filter((entry) => entry.name === name || more.includes(entry.name)) ?? [];
      return answer(picked.map((entry) => folderOf(path) + entry.name));
    }
    const found = await act('studio.entryType', { path });
    if (found === 'folder' && purpose !== 'open-folder') {
      setFolder(path);
      type(nameOf(suggestion));
    } else if (purpose === 'save') {
      if (found === 'file' && replacing !== path) setReplacing(path);
      else answer([path]);
    } else if (found === 'nothing') setProblem(`${path} does not exist.`);
    else if (found === 'file' && purpose === 'open-folder') setProblem(`${name} is a file. Choose a folder.`);
    else answer([path]);
  }

  const confirm = (): void => void submit().catch((error: unknown) => setProblem(messageOf(error)));
  const enter = (entry?: FolderEntry): void => {
    if (!entry?.folder) return confirm();
    setFolder(path);
    type(nameOf(suggestion));
  };

  return (
    <Modal opened title={title} size="lg" zIndex={400} onClose={() => answer([])}>
      <Stack gap="xs">
        <Group gap={6} wrap="nowrap">
          <IconButton
            label="Up one folder"
            icon={IconArrowUp}
            disabled={!parent}
            onClick={() => {
              setFolder(parent ?? root);
              setMore([]);
            }}
          />
          <Text size="xs" truncate="start">
            <bdi>{listing.data?.path ?? folder}</bdi>
          </Text>
        </Group>
        <div className={classes.entries}>
          <Await answer={listing}>
            {({ path: shown, entries }) => (
              <Entries
                key={shown}
                entries={entries}
                name={name}
                more={more}
                onPick={(row, mode) => pick(entries, row, mode)}
                onEnter={enter}
              />
            )}
          </Await>
        </div>
        {Boolean(listing.data?.leftOff) && (
          <Warning>{formatCount(listing.data?.leftOff ?? 0)} more names are not listed. Type one to choose it.</Warning>
        )}
        {problem && <Failure message={problem} />}
        {replacing === path && (
          <Warning>{nameOf(path)} exists already. What it holds is lost if you replace it.</Warning>
        )}
        <Group gap="xs" align="end">
          <TextInput
            label="Name or path"
            flex={1}
            data-autofocus
            spellCheck={false}
            value={name}
            onChange={({ target }) => type(target.value)}
            onKeyDown={({ key }) => key === 'Enter' && confirm()}
          />
          <Button variant="default" onClick={() => answer([])}>
            Cancel
          </Button>
          <Button disabled={name === '' && purpose !== 'open-folder'} onClick={confirm}>
            {replacing === path ? 'Replace' : verbs[purpose]}
            {more.length > 0 && ` ${formatCount(more.length + 1)}`}
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}

interface EntriesProps {
  entries: FolderEntry[];
  name: string;
  more: string[];
  onPick(row: number, mode: PickMode): void;
  onEnter(entry: FolderEntry | undefined): void;
}

function Entries({ entries, name, more, onPick, onEnter }: EntriesProps): ReactElement {
  const current = entries.findIndex((entry) => entry.name === name);
  if (entries.length === 0) return <Empty>This folder is empty.</Empty>;
  return (
    <VirtualTable
      label="Files"
      columns={columns}
      rowCount={entries.length}
      current={current < 0 ? undefined : current}
      isSelected={(row) => row === current || more.includes(entries[row].name)}
      onPick={onPick}
      onEnter={(row) => onEnter(entries[row])}
      cell={(row, { key }) => {
        const entry = entries[row];
        if (key === 'size') return entry.folder ? '' : formatBytes(entry.bytes);
        const Icon = entry.folder ? IconFolderFilled : IconFile;
        return (
          <>
            <Icon size={14} className="dimmed" style={{ flex: 'none', marginRight: 6 }} aria-hidden />
            <span className="truncate">{entry.name}</span>
          </>
        );
      }}
    />
  );
}
