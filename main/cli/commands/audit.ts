import { Command } from 'commander';
import { parseNumber } from '../../../app/dataset/optionText.ts';
import { pathsOf, type Recipe } from '../../../app/recipe/schema.ts';
import { UsageError } from '../../../app/runtime/errors.ts';
import { formatShare } from '../../../app/runtime/wording.ts';
import type { Audit } from '../../../app/steps/audit/findings.ts';
import { noVerdictSentence } from '../../../app/steps/audit/phrases.ts';
import { AUDIT_REPORT } from '../../../app/steps/audit/report/report.ts';
import { methodOf, namesContigs } from '../../../app/steps/split/options.ts';
import { hasFolds } from '../../../app/steps/split/problem/targets.ts';
import { examples } from '../examples.ts';
import { perform } from '../perform.ts';
import { addRecipeFlags, FILES, recipeOf } from '../recipeFlags.ts';
import { auditLines } from '../splitLines.ts';

interface Flags {
  maxLeakage?: number;
  report?: string;
  force?: boolean;
}

function parseShare(text: string): number {
  const share = parseNumber(text);
  if (share >= 0 && share <= 1) return share;
  throw new UsageError(`--max-leakage cannot be "${text}".`, 'Give a share from 0 to 1, such as 0.05.');
}

/** Why the split fails the gate, if it does. With no test split, valid is judged, so that the gate is never idle. */
function overLimit(audit: Audit, limit: number): string | undefined {
  const { leakage, exposed, names, sizes } = audit;
  if (noVerdictSentence(audit)) {
    return 'Leakage cannot be measured without records both to train on and to hold out. Check the split.';
  }
  if (audit.verdict.outcome === 'withheld') return audit.verdict.sentence;
  const [valid] = exposed;
  const share = sizes.test === 0 ? valid.withNeighbour / valid.records : leakage.testWithTrainNeighbour;
  if (share <= limit) return undefined;
  const which = hasFolds(names)
    ? 'the records have a neighbour in another fold'
    : `${sizes.test === 0 ? 'valid' : 'test'} has a neighbour in train`;
  return `${formatShare(share)} of ${which}, and --max-leakage allows ${formatShare(limit)}. Split with --method leak-free.`;
}

/** Unless a method is named, the split is the user's own: no other option implies one, as it would for `split`. */
function withSplitToAudit(recipe: Recipe): Recipe {
  const { source, split } = recipe;
  if (split.method || methodOf(split) === 'column' || namesContigs(split)) return recipe;
  if (source.morePaths) return { ...recipe, split: { ...split, method: 'column' } };
  throw new UsageError(
    'There is no split to audit.',
    'Name a file for each split, or give --assignment, --split-column or --method.',
  );
}

export const auditCommand = addRecipeFlags(new Command('audit'), 'source', 'split')
  .description('measure how much a split leaks')
  .argument(...FILES)
  .option('--max-leakage <share>', 'fail if a larger share of test has a neighbour in train', parseShare)
  .option('--report <file>', 'write the audit as one HTML page')
  .option('--force', 'let --report replace a file that is not a report')
  .addHelpText(
    'after',
    examples(
      'aliquot audit train.csv test.csv',
      'aliquot audit molecules.csv --assignment split.csv --report audit.html',
      'aliquot audit proteins.fasta --split-column set --local --max-leakage 0',
      'aliquot audit molnet:bace --method deepchem-scaffold',
    ),
  )
  .action((files: string[], { maxLeakage, report, force }: Flags, command: Command) =>
    perform(command, async (desk) => {
      const recipe = withSplitToAudit(await recipeOf(command, files));
      const out = report && (await desk.pipes.output({ out: report, force, inputs: pathsOf(recipe) }, AUDIT_REPORT));
      const audit = out
        ? await desk.query(recipe, 'split.writeReport', { out, force })
        : await desk.query(recipe, 'split.audit', {});
      const source = await desk.query(recipe, 'dataset.describe', {});
      return {
        json: { ...audit, warnings: [...new Set([...audit.warnings, ...source.warnings])] },
        lines: [...auditLines(audit), ...(report ? ['', `Wrote ${report}.`] : [])],
        failure: maxLeakage === undefined ? undefined : overLimit(audit, maxLeakage),
      };
    }),
  );
