import { Command } from 'commander';
import { pathsOf } from '../../../app/recipe/schema.ts';
import { verdictLines } from '../../../app/steps/audit/phrases.ts';
import { SPLIT_TABLE } from '../../../app/steps/split/table/write.ts';
import { examples } from '../examples.ts';
import { perform } from '../perform.ts';
import { addRecipeFlags, FILES, recipeOf } from '../recipeFlags.ts';
import { sizeLines } from '../splitLines.ts';

export const splitCommand = addRecipeFlags(new Command('split'), 'source', 'split')
  .description('split a dataset, and write which record goes where')
  .argument(...FILES)
  .requiredOption('--out <file>', 'the split table to write, as CSV')
  .option('--force', 'replace a file that is not a split table')
  .option('--audit', 'measure leakage, even if the method does not need the neighbours')
  .addHelpText(
    'after',
    examples(
      'aliquot split molnet:hiv --method leak-free --out split.csv',
      'aliquot split proteins.fasta --method leak-free --folds 5 --stratify label --out folds.csv',
      'aliquot split proteins.fasta --method leak-free --neighbours foldseek.tsv --threshold 0.5 --out split.csv',
      'aliquot split train.csv test.csv --clean --out split.csv',
      'aliquot split cells.h5ad --method group --group-by donor --pin donor=D7:test --out split.csv',
    ),
  )
  .action((files: string[], flags: { out: string; force?: boolean; audit?: boolean }, command: Command) =>
    perform(command, async (desk) => {
      const recipe = await recipeOf(command, files);
      const { force } = flags;
      const out = await desk.pipes.output({ out: flags.out, force, inputs: pathsOf(recipe) }, SPLIT_TABLE);
      const {
        leakage,
        verdict,
        warnings = [],
      } = await desk.query(recipe, 'split.leakage', { wanted: flags.audit ?? false });
      const summary = await desk.query(recipe, 'split.writeTable', { out, force });
      const source = await desk.query(recipe, 'dataset.describe', {});
      return {
        json: {
          ...summary,
          leakage,
          verdict,
          warnings: [...new Set([...summary.warnings, ...source.warnings, ...warnings])],
        },
        lines: [
          summary.description,
          ...sizeLines(summary),
          ...(verdict ? verdictLines(verdict) : []),
          `Wrote ${flags.out}.`,
        ],
      };
    }),
  );
