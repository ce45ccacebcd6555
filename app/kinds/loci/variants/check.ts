import { flagOf } from '../../../dataset/optionText.ts';
import { UsageError } from '../../../runtime/errors.ts';
import type { LocusSource } from '../options.ts';

/** Refuses the options of variants on loci that cannot follow them. */
export function checkVariantOptions(source: LocusSource, isVcf: boolean): void {
  const rules = [
    [['minAltReads', 'minSnpFraction', 'minIndelFraction', 'minBaseQuality'], source.candidates, '--candidates'],
    [['vcfSample', 'info'], isVcf, 'a VCF file as the source'],
    [['truth'], isVcf || source.candidates, '--candidates, or a VCF file as the source'],
    [['truth'], source.reference, '--reference'],
    [['confident', 'truthSample'], source.truth, '--truth'],
  ] as const;
  for (const [keys, isMet, need] of rules) {
    const given = keys.find((key) => source[key] !== undefined);
    if (given && !isMet) throw new UsageError(`${flagOf(given)} needs ${need}.`, 'Give both, or neither.');
  }
}
