// Labels from a truth set, and how much of it the sites lack.
import { basename } from 'node:path';
import { sourcePaths } from '../../../../dataset/several/names.ts';
import { fewAtATime } from '../../../../runtime/fewAtATime.ts';
import type { Job } from '../../../../runtime/job.ts';
import { counted, formatCount, formatShare, listed } from '../../../../runtime/wording.ts';
import { describeInput } from '../../../../steps/bundle/provenance.ts';
import type { LocusSource } from '../../options.ts';
import type { Found } from '../../source/loci.ts';
import { covers, type Mask, readMask } from '../../source/mask.ts';
import type { Scope } from '../../source/scope.ts';
import { genotypeColumn, NO_LABEL, VERSION } from '../columns.ts';
import { thresholdsOf } from '../options.ts';
import { compare, type Comparison } from './compare.ts';

/** Takes the label from each site that the truth cannot speak for, and drops it. */
function dropUnknown({ loci, dropped }: Found, { labels, known }: Comparison, confident: Mask | undefined): void {
  loci.contig.forEach((contig, row) => {
    let reason;
    if (confident && !covers(confident, contig, loci.start[row], loci.end[row]))
      reason = 'lies outside the confident regions';
    else if (!confident && !known.has(contig)) reason = 'lies on a contig that the truth has nothing on';
    else if (labels[row] === NO_LABEL) reason = 'lies where the truth is filtered, missing or only partly matched';
    if (reason && !dropped.has(row)) dropped.set(row, reason);
    if (dropped.has(row)) labels[row] = NO_LABEL;
  });
}

function missedNotice({ variants, missed, examples }: Comparison, { noun }: Found, where: string): string {
  const all = `${counted(variants, 'true variant')}${where}`;
  const among = noun === 'candidate' ? 'candidates' : 'sites';
  if (missed === 0) return variants === 0 ? `There are ${all}.` : `The ${among} hold all ${all}.`;
  const share = `${formatCount(missed)} of the ${all} (${formatShare(missed / variants)})`;
  return `${share} ${missed === 1 ? 'is' : 'are'} not among the ${among}, starting with ${listed(examples)}.`;
}

/** Everything that decides which sites there are, and what the truth says of them. */
async function keyFor(source: LocusSource, job: Job): Promise<unknown[]> {
  const { reference, truth, confident, region, contigs, excludeFlags, truthSample } = source;
  const paths = [...sourcePaths(source), reference, truth, confident].filter((path) => path !== undefined);
  const files = await fewAtATime(paths, (path) => describeInput(path, job));
  return ['truth', VERSION, files, thresholdsOf(source), excludeFlags, region, contigs, truthSample];
}

export async function withTruth(found: Found, scope: Scope, source: LocusSource, job: Job): Promise<Found> {
  if (!source.truth) return found;
  const { genome, regions } = scope;
  const confident = source.confident ? await job.run(readMask({ path: source.confident, genome })) : undefined;
  const given = { path: source.truth, sample: source.truthSample, mask: confident?.mask };
  const comparison = await job.cache.remember(await keyFor(source, job), () => compare(found, given, scope, job));
  dropUnknown(found, comparison, given.mask);

  const { sample, labels, variants, missed, warnings } = comparison;
  const parts = [confident && 'confident', regions && 'chosen'].filter(Boolean);
  const assumption = `Without --confident, ${basename(given.path)} is taken to be complete on each contig that it has a site on: whatever it lacks there is labelled 0.`;
  return {
    ...found,
    columns: new Map([...found.columns, ['genotype', genotypeColumn(labels)]]),
    labels: ['genotype'],
    facts: { ...found.facts, truthSample: sample, trueVariants: variants, trueVariantsMissed: missed },
    warnings: [
      ...found.warnings,
      ...warnings,
      ...(confident?.warnings ?? [assumption]),
      missedNotice(comparison, found, parts.length > 0 ? ` in the ${parts.join(' and ')} regions` : ''),
    ],
  };
}
