import { Command, Option } from 'commander';
import { checkPaths, pathsOf } from '../../../app/recipe/schema.ts';
import { formatBytes } from '../../../app/runtime/wording.ts';
import { checkWorkflowFolder } from '../../../app/steps/bundle/cluster/folder.ts';
import { MOST_TASKS } from '../../../app/steps/bundle/cluster/limits.ts';
import { checkTarget } from '../../../app/steps/bundle/destination/target.ts';
import { formatSizes } from '../../../app/steps/bundle/shapes.ts';
import { examples } from '../examples.ts';
import { exportOutcome, labelLines, tensorLines } from '../exportOutcome.ts';
import { wholeNumber } from '../machineFlags.ts';
import { perform } from '../perform.ts';
import { addRecipeFlags, FILES, recipeOf } from '../recipeFlags.ts';

interface Flags {
  out: string;
  force?: boolean;
  dryRun?: boolean;
  workflow?: number;
}

export const exportCommand = addRecipeFlags(
  new Command('export')
    .description('split a dataset and write its tensors as a bundle')
    .argument(...FILES)
    .requiredOption('--out <path>', 'the folder to write (a file, with --format h5ad)')
    .option('--force', 'replace an earlier export')
    .option('--dry-run', 'show the shapes and the size on disk, and write nothing')
    .addOption(
      new Option('--workflow <tasks>', 'write to --out a Snakemake workflow that makes the bundle in this many tasks')
        .argParser(wholeNumber('--workflow', 1, MOST_TASKS))
        .conflicts('dryRun'),
    ),
  'source',
  'split',
  'encoding',
)
  .addHelpText(
    'after',
    examples(
      'aliquot export molnet:hiv --method leak-free --out hiv',
      'aliquot export reads.bam --min-mapq 20 --dtype uint8 --out reads',
      'aliquot export cells.h5ad --method group --group-by donor --labels cell_type --sparse --out cells',
      'aliquot export samples/*.h5ad --method group --group-by file --sparse --out cells',
      'aliquot export proteins.fasta --method leak-free --format native --out proteins',
    ),
  )
  .action((files: string[], { out, force, dryRun, workflow }: Flags, command: Command) =>
    perform(command, async (desk) => {
      const recipe = await recipeOf(command, files);
      if (workflow) {
        const inputs = pathsOf(recipe);
        // Other machines read these later, which they cannot do with a pipe.
        checkPaths(recipe);
        await checkWorkflowFolder({ out, force }, inputs);
        const written = await desk.query(recipe, 'bundle.workflow', { out, force, tasks: workflow });
        const lines = [`Wrote a workflow to ${written.out}. In that folder, run: snakemake --cores all`];
        return { json: { ...written, warnings: [] }, lines };
      }
      if (!dryRun) {
        await checkTarget(recipe, { out, force }, pathsOf(recipe));
        return exportOutcome(await desk.query(recipe, 'bundle.export', { out, force }));
      }
      const estimate = await desk.query(recipe, 'bundle.estimate', {});
      const size = estimate.bytes === undefined ? [] : [`About ${formatBytes(estimate.bytes)} on disk.`];
      return {
        json: { ...estimate },
        lines: [
          formatSizes(estimate.sizes),
          estimate.description,
          ...tensorLines(estimate.tensors),
          ...labelLines(estimate.labels),
          ...size,
        ],
      };
    }),
  );
