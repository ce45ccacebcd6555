import * as z from 'zod';
import { filePath } from '../../../dataset/options.ts';

/** DeepVariant's. */
export const USUAL_THRESHOLDS = {
  minAltReads: 2,
  minSnpFraction: 0.12,
  minIndelFraction: 0.06,
  minBaseQuality: 10,
  minMapq: 5,
};

export type Thresholds = typeof USUAL_THRESHOLDS;

export function thresholdsOf(source: Partial<Thresholds>): Thresholds {
  const thresholds = { ...USUAL_THRESHOLDS };
  for (const key of Object.keys(thresholds) as (keyof Thresholds)[]) thresholds[key] = source[key] ?? thresholds[key];
  return thresholds;
}

const fraction = z.number().min(0).max(1, 'must be a share of at most 1, such as 0.12').optional();
const sampleName = z.string().min(1).optional();

export const variantOptions = {
  candidates: z.boolean().optional().describe('make the loci the sites where enough reads differ from the reference'),
  minAltReads: z
    .int()
    .positive()
    .optional()
    .describe('the reads that must show an allele for it to be a candidate')
    .meta({ default: USUAL_THRESHOLDS.minAltReads, label: 'Reads with the allele' }),
  minSnpFraction: fraction
    .describe("the share of a site's reads that must show a SNP")
    .meta({ default: USUAL_THRESHOLDS.minSnpFraction, label: 'Share for a SNP' }),
  minIndelFraction: fraction
    .describe("the share of a site's reads that must show an indel")
    .meta({ default: USUAL_THRESHOLDS.minIndelFraction, label: 'Share for an indel' }),
  minBaseQuality: z
    .int()
    .min(0)
    .max(93)
    .optional()
    .describe('the quality that a base needs to count towards a candidate')
    .meta({ default: USUAL_THRESHOLDS.minBaseQuality }),
  truth: filePath().optional().describe('a VCF file of true genotypes, from which the sites are labelled 0, 1 or 2'),
  confident: filePath()
    .optional()
    .describe('a BED file of where --truth is complete: sites elsewhere are dropped')
    .meta({ label: 'Confident regions' }),
  truthSample: sampleName.describe('whose genotypes to take from --truth, if it has several samples'),
  vcfSample: sampleName
    .describe('whose genotypes to take from the VCF file, if it has several samples')
    .meta({ label: 'Sample' }),
  info: z
    .array(z.string().min(1))
    .optional()
    .describe("the VCF file's INFO fields that become columns (default: all with one value, as far as they fit)")
    .meta({ label: 'INFO fields as columns' }),
};
