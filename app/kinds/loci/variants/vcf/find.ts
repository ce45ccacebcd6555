// The sites of a VCF file as loci.
import type { Column } from '../../../../dataset/column.ts';
import type { Named } from '../../../../dataset/several/names.ts';
import { callsOf, isSpelt, SPANNING } from '../../../../formats/vcf/alleles.ts';
import { withVcf } from '../../../../formats/vcf/file.ts';
import { type InfoField, sampleOf, type VcfHeader } from '../../../../formats/vcf/header.ts';
import { passes } from '../../../../formats/vcf/line.ts';
import { InputError } from '../../../../runtime/errors.ts';
import type { Job } from '../../../../runtime/job.ts';
import { counted, listed } from '../../../../runtime/wording.ts';
import type { LocusSource } from '../../options.ts';
import type { Found } from '../../source/loci.ts';
import type { Scope } from '../../source/scope.ts';
import { alleleColumns, byPair, countRows, genotypeColumn, NO_LABEL, wordAt } from '../columns.ts';
import { haploidWarnings } from './haploid.ts';
import { readSites, type Sites } from './place.ts';

function chosenFields({ info }: VcfHeader, wanted: string[] | undefined, name: string): InfoField[] {
  if (!wanted) return info;
  return Array.from(new Set(wanted), (key) => {
    const field = info.find((other) => other.key === key);
    if (field) return field;
    throw new InputError(
      `The header of ${name} has no INFO field "${key}" of one value.`,
      `It has ${
        listed(
          info.map((other) => other.key),
          20,
        ) || 'none'
      }.`,
    );
  });
}

/** A `*` is the deletion of another line, so it is not counted at this one. */
function alternativeCount(genotype: string, alt: string): number {
  const calls = callsOf(genotype);
  if (calls.length > 2 || calls.some(Number.isNaN)) return NO_LABEL;
  const alts = alt.split(',');
  const called = calls.flatMap((call) => (call === 0 || alts[call - 1] === SPANNING ? [] : alts[call - 1]));
  return called.every(isSpelt) ? called.length : NO_LABEL;
}

function noticesOf(sites: Sites, symbolic: number, name: string): string[] {
  const failing = countRows(sites.filter, (filter) => !passes(filter));
  return [
    sites.blocks > 0 &&
      `${name} has ${counted(sites.blocks, 'reference block')} of a gVCF. Those are not sites, and are passed over.`,
    symbolic > 0 &&
      `${name} has ${counted(symbolic, 'site')} with only symbolic alleles, breakends or *. Those are dropped.`,
    failing > 0 &&
      `${name} has ${counted(failing, 'site')} that failed a filter. Those are kept, unless you add --filter filter=PASS.`,
  ].filter((notice) => typeof notice === 'string');
}

function labelNotices({ genotype, dropped }: Sites, counts: Int32Array, name: string): string[] {
  const missing = counts.filter((count, row) => count === NO_LABEL && !dropped.has(row)).length;
  const notice = `${name} has ${counted(missing, 'site')} with a genotype that is missing, in part or whole, or is symbolic or polyploid. Those have no label.`;
  return [...(missing > 0 ? [notice] : []), ...haploidWarnings(genotype, name)];
}

export function findVariants({ path, name }: Named, scope: Scope, source: LocusSource, job: Job): Promise<Found> {
  return withVcf(path, job, async (vcf) => {
    const { samples } = vcf.header;
    const sample = sampleOf(vcf.header, source.vcfSample, name);
    const fields = chosenFields(vcf.header, source.info, name);
    const sites = await readSites(vcf, name, scope, { sample, annotations: fields }, job);
    const { loci, dropped, annotations } = sites;
    if (loci.contig.length === 0 && !source.morePaths?.length) {
      throw new InputError(`${name} has no sites${scope.regions ? ' in that part of the genome' : ''}.`);
    }

    const alleles = alleleColumns(sites.ref, sites.alt);
    const before = dropped.size;
    alleles.type.codes.forEach((_, row) => {
      if (wordAt(alleles.type, row) === 'symbolic' && !dropped.has(row))
        dropped.set(row, 'has no ALT that is spelt in bases');
    });
    const warnings = [
      ...sites.warnings,
      ...annotations.warnings(name),
      ...noticesOf(sites, dropped.size - before, name),
    ];

    const { id, qual, info } = annotations.finish();
    const columns = new Map<string, Column>(
      Object.entries({ ...(id && { id }), ...alleles, qual, filter: sites.filter }),
    );
    if (sample !== undefined) {
      const counts = byPair(sites.genotype, sites.alt, alternativeCount);
      columns.set(source.truth ? 'called' : 'genotype', genotypeColumn(counts));
      if (!source.truth) warnings.push(...labelNotices(sites, counts, name));
    } else if (samples.length > 1) {
      warnings.push(
        `${name} has ${counted(samples.length, 'sample')} (${listed(samples, 3)}), so its genotypes are not read. Choose one with --vcf-sample.`,
      );
    }
    return {
      noun: 'variant',
      loci,
      contigs: scope.genome.contigs,
      columns: new Map([...columns, ...info]),
      labels: columns.has('genotype') ? ['genotype'] : [],
      dropped,
      lines: { top: vcf.header.lineCount + 1, numbers: sites.lines },
      facts: { format: 'VCF', ...(sample !== undefined && { vcfSample: samples[sample] }) },
      warnings,
    };
  });
}
