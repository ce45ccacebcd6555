import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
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
    new Option('--data-dir <folder>', 'where the MoleculeNet files are kept'),
    new Option('--mirror <address>', 'where they are downloaded from'),
    new Option('--offline', 'download nothing'),
    new Option('--debug', 'show the stack trace of an error'),
  ];
  for (const option of options) command.addOption(option.helpGroup('General:'));
}

interface MachineFlags {
  threads?: number;
  cache: boolean;
  dataDir?: string;
  mirror?: string;
  offline?: boolean;
}

/** A flag counts whether it stands before the command's name or after it. */
export function settingsFrom(command: Command): WorkspaceSettings {
  const { threads = availableParallelism(), dataDir, mirror, offline } = command.optsWithGlobals<MachineFlags>();
  const cached = [command, command.parent].every((level) => level?.opts<MachineFlags>().cache !== false);
  return {
    threads,
    cacheFolder: cached ? defaultCacheFolder() : undefined,
    molnet: { folder: dataDir && resolve(dataDir), mirror, download: offline ? false : undefined },
  };
}
