// Reads a truth set, and compares the sites with it contig by contig.
import { basename } from 'node:path';
import { valueAt } from '../../../../dataset/column.ts';
import { withVcf } from '../../../../formats/vcf/file.ts';
import { sampleOf } from '../../../../formats/vcf/header.ts';
import { passes } from '../../../../formats/vcf/line.ts';
import { InputError } from '../../../../runtime/errors.ts';
import type { Job, TaskCall } from '../../../../runtime/job.ts';
import { counted, listed } from '../../../../runtime/wording.ts';
import type { Found } from '../../source/loci.ts';
import type { Mask } from '../../source/mask.ts';
import { regionsIn, type Scope } from '../../source/scope.ts';
import { wordAt } from '../columns.ts';
import { haploidWarnings } from '../vcf/haploid.ts';
import { readSites, type Sites } from '../vcf/place.ts';
import { type Labelled, type Matching, matchTruth } from './match.ts';

export interface Given {
  path: string;
  sample?: string;
  /** The confident regions. */
  mask?: Mask;
}

type Truth = Sites & { name: string; sample: string };

/** Whole contigs are read, since a line outside a region can mean a place inside it. */
function readTruth({ path, sample: wanted }: Given, scope: Scope, job: Job): Promise<Truth> {
  const name = basename(path);
  const regions = regionsIn(scope).map(({ contig }) => ({ contig, start: -Infinity, end: Infinity }));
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

export interface Comparison {
  sample: string;
  labels: Int32Array;
  /** The contigs that the truth has a line on. */
  known: Set<number>;
  variants: number;
  missed: number;
  examples: string[];
  warnings: string[];
}

export async function compare(found: Found, given: Given, scope: Scope, job: Job): Promise<Comparison> {
  const truth = await readTruth(given, scope, job);
  const { mask } = given;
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
  const outcome = { variants: 0, missed: 0, examples: [] as string[] };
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
  const warnings = [...truth.warnings, ...haploidWarnings(truth.genotype, truth.name)];
  return { ...outcome, sample: truth.sample, labels, known: new Set(truthRows.keys()), warnings };
}
