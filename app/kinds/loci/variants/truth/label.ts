// Labels from a truth set, and how much of it the sites lack.
import { basename } from 'node:path';
import { valueAt } from '../../../../dataset/column.ts';
import { checkInput } from '../../../../runtime/files/input.ts';
import { withVcf } from '../../../../formats/vcf/file.ts';
import { sampleOf } from '../../../../formats/vcf/header.ts';
import { passes } from '../../../../formats/vcf/line.ts';
import { InputError } from '../../../../runtime/errors.ts';
import type { Job, TaskCall } from '../../../../runtime/job.ts';
import { counted, formatCount, formatShare, listed } from '../../../../runtime/wording.ts';
import type { LocusSource } from '../../options.ts';
import type { Found } from '../../source/loci.ts';
import { covers, type Mask, readMask } from '../../source/mask.ts';
import { regionsIn, type Scope } from '../../source/scope.ts';
import { genotypeColumn, NO_LABEL, wordAt } from '../columns.ts';
import { haploidWarnings } from '../vcf/haploid.ts';
import { readSites, type Sites } from '../vcf/place.ts';
import { type Labelled, type Matching, matchTruth } from './match.ts';

type Truth = Sites & { name: string; sample: string };

/** Whole contigs are read, since a line outside a region can mean a place inside it. */
function readTruth(path: string, scope: Scope, wanted: string | undefined, job: Job): Promise<Truth> {
  const name = basename(path);
  const regions = regionsIn(scope).map(({ contig }) => ({ contig, start: -Infinity, end: Infinity }));
  checkInput(path);
  return withVcf(path, job, async (vcf) => {
    const { samples } = vcf.header;
    const sample = sampleOf(vcf.header, wanted, name);
    if (samples.length === 0)
      throw new InputError(`${name} has sites but no genotypes.`, 'Give a truth set with a sample.');
    if (sample === undefined) {
      throw new InputError(
        `${name} has ${counted(samples.length, 'sample')}: ${listed(samples)}.`,
        'Choose one with --truth-sample.',
      );
    }
    const sites = await readSites(vcf, name, { ...scope, regions }, { sample, gaps: true }, job);
    if (sites.loci.contig.length > 0) return { ...sites, name, sample: samples[sample] };
    const where = scope.regions ? 'the contigs that were chosen' : `any contig of ${scope.genome.name}`;
    throw new InputError(
      `${name} has no site on ${where}.`,
      'Check that it is the truth for these contigs, and names them alike.',
    );
  });
}

function rowsByContig(contigs: Int32Array): Map<number, Uint32Array> {
  const counts = new Map<number, number>();
  for (const contig of contigs) counts.set(contig, (counts.get(contig) ?? 0) + 1);
  const rows = new Map(Array.from(counts, ([contig, count]) => [contig, new Uint32Array(count)]));
  const filled = new Map<number, number>();
  contigs.forEach((contig, row) => {
    const at = filled.get(contig) ?? 0;
    (rows.get(contig) as Uint32Array)[at] = row;
    filled.set(contig, at + 1);
  });
  return rows;
}

function siteColumns({ loci, columns }: Found, rows: Uint32Array): Matching['sites'] {
  const [ref, alt] = ['ref', 'alt'].map((name) => {
    const column = columns.get(name);
    return Array.from(rows, (row) => String(column && valueAt(column, row)));
  });
  return { position: rows.map((row) => loci.start[row]), ref, alt };
}

function truthColumns({ loci, ref, alt, filter, genotype, dropped }: Truth, rows: Uint32Array): Matching['truth'] {
  const isBelieved = (row: number): boolean => passes(wordAt(filter, row)) && !dropped.has(row);
  return {
    position: rows.map((row) => loci.start[row]),
    end: rows.map((row) => loci.end[row]),
    ref: Array.from(rows, (row) => wordAt(ref, row)),
    alt: Array.from(rows, (row) => wordAt(alt, row)),
    genotype: Array.from(rows, (row) => (isBelieved(row) ? wordAt(genotype, row) : '.')),
  };
}

interface Outcome {
  labels: Int32Array;
  /** The contigs that the truth has a line on. */
  known: Set<number>;
  variants: number;
  missed: number;
  examples: string[];
}

async function matchAll(found: Found, truth: Truth, scope: Scope, mask: Mask | undefined, job: Job): Promise<Outcome> {
  const { reference, contigs } = scope.genome;
  const [siteRows, truthRows] = [found, truth].map(({ loci }) => rowsByContig(loci.contig));
  const regions = regionsIn(scope).filter(({ contig }) => truthRows.has(contig));
  const none = new Uint32Array(0);
  function* calls(): Generator<TaskCall<Labelled>> {
    if (!reference) throw new Error('A truth set needs a reference.');
    for (const region of regions) {
      const { contig } = region;
      yield matchTruth({
        reference,
        region,
        confident: mask && new Map([[contig, mask.get(contig) ?? []]]),
        sites: siteColumns(found, siteRows.get(contig) ?? none),
        truth: truthColumns(truth, truthRows.get(contig) ?? none),
      });
    }
  }
  const labels = new Int32Array(found.loci.contig.length);
  const outcome: Outcome = { labels, known: new Set(truthRows.keys()), variants: 0, missed: 0, examples: [] };
  let done = 0;
  for await (const { labels: own, variants, missed } of job.map(calls())) {
    const { contig } = regions[done++];
    siteRows.get(contig)?.forEach((row, i) => (labels[row] = own[i]));
    outcome.variants += variants;
    outcome.missed += missed.length;
    const examples = missed.slice(0, 3 - outcome.examples.length);
    outcome.examples.push(...examples.map((position) => `${contigs[contig].name}:${position + 1}`));
    job.progress(`Labelling from ${truth.name}`, done, regions.length);
  }
  return outcome;
}

/** Takes the label from each site that the truth cannot speak for, and drops it. */
function dropUnknown({ loci, dropped }: Found, { labels, known }: Outcome, confident: Mask | undefined): void {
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

function missedNotice({ variants, missed, examples }: Outcome, { noun }: Found, where: string): string {
  const all = `${counted(variants, 'true variant')}${where}`;
  const among = noun === 'candidate' ? 'candidates' : 'sites';
  if (missed === 0) return variants === 0 ? `There are ${all}.` : `The ${among} hold all ${all}.`;
  const share = `${formatCount(missed)} of the ${all} (${formatShare(missed / variants)})`;
  return `${share} ${missed === 1 ? 'is' : 'are'} not among the ${among}, starting with ${listed(examples)}.`;
}

export async function withTruth(found: Found, scope: Scope, source: LocusSource, job: Job): Promise<Found> {
  if (!source.truth) return found;
  const confident = source.confident
    ? await job.run(readMask({ path: source.confident, genome: scope.genome }))
    : undefined;
  const truth = await readTruth(source.truth, scope, source.truthSample, job);
  const outcome = await matchAll(found, truth, scope, confident?.mask, job);
  dropUnknown(found, outcome, confident?.mask);

  const parts = [confident && 'confident', scope.regions && 'chosen'].filter(Boolean);
  const assumption = `Without --confident, ${truth.name} is taken to be complete on each contig that it has a site on: whatever it lacks there is labelled 0.`;
  return {
    ...found,
    columns: new Map([...found.columns, ['genotype', genotypeColumn(outcome.labels)]]),
    labels: ['genotype'],
    facts: {
      ...found.facts,
      truthSample: truth.sample,
      trueVariants: outcome.variants,
      trueVariantsMissed: outcome.missed,
    },
    warnings: [
      ...found.warnings,
      ...truth.warnings,
      ...haploidWarnings(truth.genotype, truth.name),
      ...(confident?.warnings ?? [assumption]),
      missedNotice(outcome, found, parts.length > 0 ? ` in the ${parts.join(' and ')} regions` : ''),
    ],
  };
}
