import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import { parseNumber } from '../../app/flags/list.ts';
import { defaultCacheFolder } from '../../app/runtime/cache.ts';
import { UsageError } from '../../app/runtime/errors.ts';
import type { WorkspaceSettings } from '../workspace/settings.ts';

/** Reads the value of `flag` as a whole number in a closed range. */
export function wholeNumber(flag: string, min: number, max: number): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (Number.isInteger(value) && value >= min && value <= max) return value;
    throw new UsageError(`${flag} cannot be "${text}".`, `It takes a whole number from ${min} to ${max}.`);
  };
}

/** The flags that every command takes. */
export function addMachineFlags(command: Command): void {
  const options = [
    new Option('--json', 'print one JSON object on standard output'),
    new Option('--threads <number>', 'worker threads (default: one a core)').argParser(
      wholeNumber('--threads', 1, 1024),
    ),
    new Option('--no-cache', 'neither read nor write the cache'),
    new Option('--debug', 'show the stack trace of an error'),
  ];
  for (const option of options) command.addOption(option.helpGroup('General:'));
}

export function settingsFrom(command: Command): WorkspaceSettings {
  const { threads = availableParallelism(), cache } = command.opts<{ threads?: number; cache: boolean }>();
  return { threads, cacheFolder: cache ? defaultCacheFolder() : undefined };
}
