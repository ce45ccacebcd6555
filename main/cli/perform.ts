import type { Command } from 'commander';
import { mapPaths } from '../../app/dataset/paths.ts';
import { arranged } from '../../app/document/open.ts';
import {
  type ActionInput,
  type ActionName,
  type ActionOutput,
  type CallOptions,
  Client,
  type QueryInput,
  type QueryName,
  type QueryOutput,
} from '../../app/document/protocol/client.ts';
import { pathsOf, type Recipe, recipeSchema } from '../../app/recipe/schema.ts';
import { Workspace } from '../workspace/workspace.ts';
import { settingsFrom } from './machineFlags.ts';
import { Pipes } from './pipes.ts';
import { printable, terminal } from './terminal.ts';

/** The workspace, as a command uses it: progress goes to the terminal, and Ctrl-C cancels. */
export interface Desk {
  query<Name extends QueryName>(recipe: Recipe, name: Name, input: QueryInput<Name>): Promise<QueryOutput<Name>>;
  act<Name extends ActionName>(name: Name, input: ActionInput<Name>): Promise<ActionOutput<Name>>;
  pipes: Pick<Pipes, 'input' | 'output'>;
  /** Fires on Ctrl-C. */
  signal: AbortSignal;
}

export interface Outcome {
  /** Printed with --json. Its warnings go to standard error otherwise. */
  json: { warnings: string[] } & Record<string, unknown>;
  /** Printed without --json. */
  lines: string[];
  /** Makes the exit status 1 although there is a result, as when leakage is over its limit. */
  failure?: string;
}

async function withPipesCopied(recipe: Recipe, pipes: Pipes): Promise<Recipe> {
  const files = new Map<string, string>();
  for (const path of pathsOf(recipe)) files.set(path, await pipes.input(path));
  return mapPaths(recipeSchema, recipe, (path) => files.get(path) ?? path);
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
  const { signal } = interruption;
  const pipes = new Pipes(signal);
  const options: CallOptions = { signal, onProgress: (progress) => terminal.progress(progress) };
  try {
    const { json, lines, failure } = await work({
      pipes,
      signal,
      query: (given, name, input) =>
        withPipesCopied(given, pipes)
          .then(arranged)
          .then((recipe) => client.query({ document: 'command', recipe }, name, input, options)),
      act: (name, input) => client.act(name, input, options),
    });
    terminal.clear();
    await pipes.deliver();
    const print = pipes.takesStandardOutput ? console.error : console.log;
    if (command.optsWithGlobals().json) {
      print(JSON.stringify(json));
    } else {
      for (const warning of json.warnings) terminal.say(`Warning: ${warning}`);
      print(printable(lines.join('\n')));
    }
    if (failure) {
      terminal.say(failure);
      process.exitCode = 1;
    }
  } finally {
    await workspace.close();
    await pipes.close();
  }
}
