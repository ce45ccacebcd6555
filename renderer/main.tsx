import './jitless.ts';
import '@mantine/core/styles.css';
import './style.css';
import { MantineProvider } from '@mantine/core';
import { createRoot } from 'react-dom/client';
import { connect } from './host/connection.ts';
import { App } from './shell/App.tsx';
import { listenForCommands } from './shell/commands.ts';
import { listenForFiles } from './document/open.ts';
import { cssVariables, theme } from './widgets/theme.ts';

listenForFiles();
listenForCommands();
connect();

createRoot(document.getElementById('root') as HTMLElement).render(
  <MantineProvider theme={theme} cssVariablesResolver={cssVariables} defaultColorScheme="auto">
    <App />
  </MantineProvider>,
);
