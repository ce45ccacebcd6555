import { resolve } from 'node:path';
import { type Command, Option } from 'commander';
import { parseNumber } from '../../app/dataset/optionText.ts';
import { MOST_THREADS } from '../../app/document/protocol/messages.ts';
import { defaultCacheFolder } from '../../app/runtime/cache.ts';
import { UsageError } from '../../app/runtime/errors.ts';
import { counted } from '../../app/runtime/wording.ts';
import { planThreads } from '../workspace/allowance.ts';
import type { WorkspaceSettings } from '../workspace/settings.ts';
import { fitAddressLimit } from './restart.ts';
import { terminal } from './terminal.ts';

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
    new Option('--threads <number>', 'the most worker threads (default: by the cores and memory allowed)').argParser(
      wholeNumber('--threads', 1, MOST_THREADS),
    ),
    new Option('--no-cache', 'neither read nor write the cache'),
    new Option('--data-dir <folder>', 'where the MoleculeNet files are kept'),
    new Option('--mirror <address>', 'where they are downloaded from'),
    new Option('--offline', 'download nothing'),
    new Option('--debug', 'show the stack trace of an error'),
  ];
  for (const option of options) command.addOption(option.helpGroup('General:'));
  // The program's hooks run before its commands' actions too.
  if (!command.parent) command.hook('preAction', fitAddressLimit);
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
  const { threads, dataDir, mirror, offline } = command.optsWithGlobals<MachineFlags>();
  const { most, reason } = planThreads(threads);
  if (threads && threads > most) terminal.say(`Using at most ${counted(most, 'thread')}, not ${threads}: ${reason}.`);
  const cached = [command, command.parent].every((level) => level?.opts<MachineFlags>().cache !== false);
  return {
    threads,
    cacheFolder: cached ? defaultCacheFolder() : undefined,
    downloads: { folder: dataDir && resolve(dataDir), mirror, download: offline ? false : undefined },
  };
}
