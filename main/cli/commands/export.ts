import { Command } from 'commander';
import { formatSizes } from '../../../app/bundle/shapes.ts';
import { formatBytes } from '../../../app/runtime/wording.ts';
import { examples } from '../examples.ts';
import { exportOutcome, tensorLines } from '../exportOutcome.ts';
import { perform } from '../perform.ts';
import { addRecipeFlags, recipeFrom } from '../recipeFlags.ts';

interface Flags {
  out: string;
  force?: boolean;
  dryRun?: boolean;
}

export const exportCommand = addRecipeFlags(
  new Command('export')
    .description('split a file and write its tensors as a bundle')
    .argument('<file>', 'a path or molnet:NAME')
    .requiredOption('--out <path>', 'the folder to write (a file, with --format h5ad)')
    .option('--force', 'replace an earlier export')
    .option('--dry-run', 'show the shapes and the size on disk, and write nothing'),
  'source',
  'split',
  'encoding',
)
  .addHelpText(
    'after',
    examples(
      'aliquot export molnet:hiv --method similarity --threshold 0.4 --out hiv',
      'aliquot export reads.bam --min-mapq 20 --dtype uint8 --out reads',
      'aliquot export cells.h5ad --method group --group-by donor --labels cell_type --sparse --out cells',
      'aliquot export proteins.fasta --method similarity --format native --out proteins',
    ),
  )
  .action((file: string, { out, force, dryRun }: Flags, command: Command) =>
    perform(command, async (desk) => {
      const recipe = recipeFrom(command, file);
      if (!dryRun) return exportOutcome(await desk.query(recipe, 'bundle.export', { out, force }));
      const estimate = await desk.query(recipe, 'bundle.estimate', {});
      const size = estimate.bytes === undefined ? [] : [`About ${formatBytes(estimate.bytes)} on disk.`];
      return { json: { ...estimate }, lines: [formatSizes(estimate.sizes), ...tensorLines(estimate.tensors), ...size] };
    }),
  );
