import type { Command } from 'commander';
import {
  type ActionInput,
  type ActionName,
  type ActionOutput,
  type CallOptions,
  Client,
  type QueryInput,
  type QueryName,
  type QueryOutput,
} from '../../app/protocol/client.ts';
import type { Recipe } from '../../app/recipe.ts';
import { Workspace } from '../workspace/workspace.ts';
import { settingsFrom } from './machineFlags.ts';
import { printable, terminal } from './terminal.ts';

/** The workspace, as a command uses it: progress goes to the terminal, and Ctrl-C cancels. */
export interface Desk {
  query<Name extends QueryName>(recipe: Recipe, name: Name, input: QueryInput<Name>): Promise<QueryOutput<Name>>;
  act<Name extends ActionName>(name: Name, input: ActionInput<Name>): Promise<ActionOutput<Name>>;
}

export interface Outcome {
  /** Printed with --json. Its warnings go to standard error otherwise. */
  json: { warnings: string[] } & Record<string, unknown>;
  /** Printed without --json. */
  lines: string[];
  /** Makes the exit status 1 although there is a result, as when leakage is over its limit. */
  failure?: string;
}

/** Runs a command's work on a workspace with no window, and prints the outcome. */
export async function perform(command: Command, work: (desk: Desk) => Promise<Outcome>): Promise<void> {
  const workspace: Workspace = new Workspace(settingsFrom(command), (bytes) => client.receive(bytes));
  const client = new Client(
    (message) => workspace.receive(message),
    (event) => event.type === 'notice' && terminal.say(event.message),
  );
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  // Only the first signal is caught, so a second ends the process at once.
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const options: CallOptions = { signal: interruption.signal, onProgress: (progress) => terminal.progress(progress) };
  try {
    const { json, lines, failure } = await work({
      query: (recipe, name, input) => client.query({ document: 'command', recipe }, name, input, options),
      act: (name, input) => client.act(name, input, options),
    });
    terminal.clear();
    if (command.optsWithGlobals().json) {
      console.log(JSON.stringify(json));
    } else {
      for (const warning of json.warnings) terminal.say(`Warning: ${warning}`);
      console.log(printable(lines.join('\n')));
    }
    if (failure) {
      terminal.say(failure);
      process.exitCode = 1;
    }
  } finally {
    await workspace.close();
  }
}
