import { counted, formatShare, listed } from '../../runtime/wording.ts';
import type { LabelShares } from './labels.ts';
import { sizesFit, type Targets } from './problem/targets.ts';

/** `obstacle` says what kept the method from doing better, and what to do about it. */
export function sizeWarnings({ names, shares }: Targets, sizes: number[], obstacle: () => string): string[] {
  if (sizesFit(sizes, shares)) return [];
  const kept = sizes.reduce((sum, size) => sum + size);
  const empty = names.filter((_, part) => sizes[part] === 0 && shares[part] > 0);
  if (empty.length > 0) {
    const tooFew = kept < shares.filter((share) => share > 0).length;
    const reason = tooFew ? `there ${kept === 1 ? 'is' : 'are'} only ${counted(kept, 'record')} to split.` : obstacle();
    return [`${listed(empty)} ${empty.length === 1 ? 'is' : 'are'} empty: ${reason}`];
  }
  const got = sizes.map((size, part) => `${names[part]} ${formatShare(size / kept)}`);
  return [`The sizes are ${listed(got)}, not ${listed(shares.map(formatShare))} as asked: ${obstacle()}`];
}

/** One warning for each split that lacks a class, however many labels there are. */
export function classWarnings(names: string[], sizes: number[], labels: LabelShares[]): string[] {
  return names.flatMap((split, part) => {
    const gaps = labels.filter(({ type, lacking }) => type === 'classes' && lacking[part].count > 0);
    if (sizes[part] === 0 || gaps.length === 0) return [];
    const examples = gaps
      .flatMap(({ name, lacking }) => lacking[part].examples.map((value) => `${name} = ${value}`))
      .slice(0, 3);
    const more = gaps.reduce((sum, { lacking }) => sum + lacking[part].count, 0) - examples.length;
    const lacks = listed(more > 0 ? [...examples, counted(more, 'other class', 'other classes')] : examples);
    const remedy = gaps.every(({ balanced }) => balanced)
      ? 'Too few records or groups have it; a larger split may help.'
      : 'Balance the label with --stratify, if the method allows.';
    return [`${split} lacks a class: it has no record with ${lacks}. ${remedy}`];
  });
}
