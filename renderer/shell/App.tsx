import { useMantineColorScheme } from '@mantine/core';
import { memo, type ReactElement, useEffect, useState } from 'react';
import { DocumentContext } from '../document/hooks.ts';
import { type Tab, useShell } from '../document/tabs.ts';
import { BundleView } from '../steps/bundle/BundleView.tsx';
import { TOGGLE_THEME } from './commands.ts';
import { CacheDialog } from './dialogs/CacheDialog.tsx';
import { Confirmation } from './dialogs/Confirmation.tsx';
import { PathPicker } from './dialogs/PathPicker.tsx';
import { ThreadsDialog } from './dialogs/ThreadsDialog.tsx';
import { DocumentView } from './DocumentView.tsx';
import { Header } from './Header.tsx';
import { Layer } from './Layer.tsx';
import { Notices } from './Notices.tsx';
import classes from './shell.module.css';
import { MolnetDialog } from './start/MolnetDialog.tsx';
import { StartScreen } from './start/StartScreen.tsx';
import { StatusBar } from './StatusBar.tsx';

const closeDialog = (): void => useShell.setState({ dialog: undefined });

const TabView = memo(function TabView({ tab }: { tab: Tab }) {
  if (tab.type === 'bundle') return <BundleView path={tab.path} />;
  return (
    <DocumentContext value={tab.store}>
      <DocumentView />
    </DocumentContext>
  );
});

function TabLayer({ tab, shown }: { tab: Tab; shown: boolean }): ReactElement | null {
  const [waiting, setWaiting] = useState(tab.waiting);
  if (waiting && shown) setWaiting(false);
  return waiting ? null : (
    <Layer shown={shown}>
      <TabView tab={tab} />
    </Layer>
  );
}

export function App(): ReactElement {
  const { tabs, active, dialog } = useShell();
  const { toggleColorScheme } = useMantineColorScheme();
  useEffect(() => {
    window.addEventListener(TOGGLE_THEME, toggleColorScheme);
    return () => window.removeEventListener(TOGGLE_THEME, toggleColorScheme);
  }, [toggleColorScheme]);

  return (
    <div className="fill">
      <Header />
      <main className={classes.layers}>
        {tabs.map((tab) => (
          <TabLayer key={tab.id} tab={tab} shown={tab.id === active} />
        ))}
        {active === undefined && (
          <Layer shown>
            <StartScreen />
          </Layer>
        )}
      </main>
      <StatusBar />
      {dialog === 'molnet' && <MolnetDialog onClose={closeDialog} />}
      {dialog === 'cache' && <CacheDialog onClose={closeDialog} />}
      {dialog === 'threads' && <ThreadsDialog onClose={closeDialog} />}
      <PathPicker />
      <Confirmation />
      <Notices />
    </div>
  );
}
