import { Command } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { auditCommand } from './commands/audit.ts';
import { exportCommand } from './commands/export.ts';
import { inspectCommand } from './commands/inspect.ts';
import { openWindow } from './commands/open.ts';
import { runCommand } from './commands/run.ts';
import { serveCommand, TOGETHER } from './commands/serve.ts';
import { splitCommand } from './commands/split.ts';
import { verifyCommand } from './commands/verify.ts';
import { examples } from './examples.ts';
import { addMachineFlags } from './machineFlags.ts';
import { mayRepeat, refuseRepeats } from './repeats.ts';

export const program = new Command('aliquot')
  .description(`${manifest.description}\nWith no command, it opens the window.`)
  .version(manifest.version)
  .argument('[files...]', 'files to open: paths or molnet:NAME')
  .option(...TOGETHER)
  .enablePositionalOptions()
  .exitOverride()
  .addHelpText(
    'after',
    examples(
      'aliquot reads.bam',
      'aliquot --together train.csv test.csv',
      'aliquot audit molnet:hiv --method scaffold --report audit.html',
      'aliquot export molnet:hiv --method leak-free --out hiv',
    ),
  )
  .action(openWindow);

for (const command of [
  serveCommand,
  inspectCommand,
  splitCommand,
  auditCommand,
  exportCommand,
  runCommand,
  verifyCommand,
]) {
  program.addCommand(command.exitOverride());
}
for (const command of [program, ...program.commands]) addMachineFlags(command);
for (const option of runCommand.options) if (option.long === '--source') mayRepeat(option);
refuseRepeats(program);
