import { ActionIcon, Button, Group, Menu, UnstyledButton } from '@mantine/core';
import { IconArrowBackUp, IconArrowForwardUp, IconContrast, IconDots, IconPlus, IconX } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import type { MenuCommand } from '../../app/document/protocol/messages.ts';
import { type DocumentStore, isUnsaved } from '../document/store.ts';
import { closeTab, pathOfWork, showTab, titleOf, useShell } from '../document/tabs.ts';
import { attempt } from '../host/notices.ts';
import { nameOf } from '../host/paths.ts';
import { IconButton } from '../widgets/controls/IconButton.tsx';
import { runCommand, shortcuts } from './commands.ts';
import { Logo } from './Logo.tsx';
import classes from './shell.module.css';

const MODIFIER = navigator.userAgent.includes('Mac') ? '⌘' : 'Ctrl+';

export function Header(): ReactElement {
  const { tabs, active } = useShell();
  const shown = tabs.find(({ id }) => id === active);
  const store = shown?.type === 'document' ? shown.store : undefined;
  return (
    <header className={classes.header}>
      <Logo size={18} />
      <nav aria-label="Open files" className={classes.tabs}>
        {tabs.map((tab) => (
          <div key={tab.id} className={classes.tab}>
            <UnstyledButton
              className="truncate"
              fz="xs"
              h="100%"
              title={tab.path}
              aria-current={tab === shown || undefined}
              onClick={() => showTab(tab.id)}
            >
              {tab.type === 'document' ? <DocumentName store={tab.store} /> : nameOf(tab.path)}
            </UnstyledButton>
            <IconButton
              label={`Close ${titleOf(tab.path)}`}
              icon={IconX}
              size="xs"
              onClick={() => attempt(closeTab(tab))}
            />
          </div>
        ))}
      </nav>
      {tabs.length > 0 && <IconButton label="Start screen" icon={IconPlus} onClick={() => showTab(undefined)} />}
      <Group gap={4} ml="auto" wrap="nowrap">
        {store && <HistoryButtons store={store} />}
        <IconButton label="Light or dark" icon={IconContrast} size="md" onClick={() => runCommand('toggle-theme')} />
        <CommandMenu hasDocument={store !== undefined} />
        {store && <ExportButton store={store} />}
      </Group>
    </header>
  );
}

function DocumentName({ store }: { store: DocumentStore }): string {
  return useStore(store, (state) => {
    const { projectPath, history } = state;
    return (
      titleOf(pathOfWork({ projectPath, recipe: history.present })) + (projectPath && isUnsaved(state) ? ' •' : '')
    );
  });
}

function ExportButton({ store }: { store: DocumentStore }): ReactElement {
  const isOpen = useStore(store, ({ opened, history }) => opened?.source === history.present.source);
  return (
    <Button ml={4} h={26} disabled={!isOpen} onClick={() => runCommand('export')}>
      Export…
    </Button>
  );
}

function HistoryButtons({ store }: { store: DocumentStore }): ReactElement {
  const canUndo = useStore(store, ({ history }) => history.past.length > 0);
  const canRedo = useStore(store, ({ history }) => history.future.length > 0);
  return (
    <>
      <IconButton label="Undo" icon={IconArrowBackUp} size="md" disabled={!canUndo} onClick={store.actions.undo} />
      <IconButton label="Redo" icon={IconArrowForwardUp} size="md" disabled={!canRedo} onClick={store.actions.redo} />
    </>
  );
}

function CommandMenu({ hasDocument }: { hasDocument: boolean }): ReactElement {
  const item = (command: MenuCommand, label: string, enabled = true): ReactElement => (
    <Menu.Item
      disabled={!enabled}
      onClick={() => runCommand(command)}
      rightSection={
        shortcuts[command] && (
          <span className="dimmed" aria-hidden>
            {MODIFIER + shortcuts[command]}
          </span>
        )
      }
    >
      {label}
    </Menu.Item>
  );
  return (
    <Menu position="bottom-end" width={260}>
      <Menu.Target>
        <ActionIcon aria-label="Menu">
          <IconDots size={16} aria-hidden />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        {item('open', 'Open…')}
        {item('open-folder', 'Open folder…')}
        {item('open-molnet', 'Open from MoleculeNet…')}
        <Menu.Divider />
        {item('save-project', 'Save project', hasDocument)}
        {item('save-project-as', 'Save project as…', hasDocument)}
        {item('save-split-table', 'Save split table…', hasDocument)}
        {item('copy-command', 'Copy as command', hasDocument)}
        <Menu.Divider />
        {item('set-threads', 'Threads…')}
        {item('clear-cache', 'Cache…')}
      </Menu.Dropdown>
    </Menu>
  );
}
