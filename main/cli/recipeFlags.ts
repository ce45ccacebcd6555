import { type Command, Option } from 'commander';
import type { Filter } from '../../app/dataset/filter.ts';
import { type Section, sections } from '../../app/dataset/options.ts';
import { flagKey, flagOf } from '../../app/dataset/optionText.ts';
import { sourceOfPaths } from '../../app/dataset/several/names.ts';
import { withFoldersListed } from '../../app/document/sources.ts';
import { kinds } from '../../app/kinds/list.ts';
import { parseFilter } from '../../app/recipe/conditions.ts';
import { flagsOf } from '../../app/recipe/flags.ts';
import { type Recipe, recipeSchema, sectionSchemas } from '../../app/recipe/schema.ts';
import { mayRepeat } from './repeats.ts';
import { terminal } from './terminal.ts';

const headings: Record<Section, string> = { source: 'Source', split: 'Split', encoding: 'Encoding' };

const offered = new WeakMap<Command, Section[]>();

/** Where a command that offers these sections puts an option. Of two that have its key, the later is the usual one. */
function homeOf(key: string, wanted: Section[]): Section | undefined {
  if (key === 'labels' || (key === 'tasks' && wanted.includes('split'))) return 'encoding';
  return wanted.filter((section) => key in sectionSchemas[section].shape).at(-1);
}

function headingOf(section: Section, key: string): string {
  const names = kinds.filter(({ options }) => sections.some((any) => key in options[any])).map(({ name }) => name);
  return names.length > 0 ? `${headings[section]} (${names.join(', ')}):` : `${headings[section]}:`;
}

/** Gives a command the flags of the recipe's sections, `--labels` in any case, and `--task` with a split. */
export function addRecipeFlags(command: Command, ...wanted: Section[]): Command {
  offered.set(command, wanted);
  for (const section of sections) {
    for (const { key, placeholder, help, onByDefault, repeatable, parse } of flagsOf(sectionSchemas[section])) {
      if (section !== homeOf(key, wanted)) continue;
      const flag = onByDefault ? flagOf(key).replace('--', '--no-') : flagOf(key);
      const option = new Option(placeholder ? `${flag} <${placeholder}>` : flag, onByDefault ? `do not ${help}` : help);
      if (repeatable) mayRepeat(option);
      command.addOption((placeholder ? option.argParser(parse) : option).helpGroup(headingOf(section, key)));
    }
  }
  if (!wanted.includes('split')) return command;
  return command.addOption(
    mayRepeat(new Option('--filter <condition>', 'drop the records outside COLUMN=V1,V2 or COLUMN=MIN..MAX'))
      .argParser((text, previous: Filter[] = []) => [...previous, parseFilter(text)])
      .helpGroup(`${headings.split}:`),
  );
}

export const FILES = ['<files...>', 'files or folders of one kind, read as one dataset, or molnet:NAME'] as const;

/** The recipe of a command, with the files of the folders that it names. */
export async function recipeOf(command: Command, paths: string[]): Promise<Recipe> {
  const { recipe, notices } = await withFoldersListed(recipeFrom(command, ...paths));
  for (const notice of notices) terminal.say(notice);
  return recipe;
}

/** The recipe that a command's flags build. */
export function recipeFrom(command: Command, ...paths: string[]): Recipe {
  // Blocks that are streamed are the records, so their size is the source's.
  const placeOf = (key: string): Section | undefined =>
    key === 'blockSize' && command.getOptionValue('stream') ? 'source' : homeOf(key, offered.get(command) ?? []);
  const given = (section: Section): Record<string, unknown> =>
    Object.fromEntries(
      Object.keys(sectionSchemas[section].shape).flatMap((key) => {
        const name = flagKey(key);
        const isOwn = section === placeOf(key);
        return isOwn && command.getOptionValueSource(name) === 'cli' ? [[key, command.getOptionValue(name)]] : [];
      }),
    );
  return recipeSchema.parse({
    source: { ...given('source'), ...sourceOfPaths(paths) },
    filters: command.getOptionValue('filter'),
    split: given('split'),
    encoding: given('encoding'),
  });
}
