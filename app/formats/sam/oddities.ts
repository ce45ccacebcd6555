// Reads that are not taken just as the file has them. Each is treated as samtools treats it, and counted for a warning.

import { counted } from '../../runtime/wording.ts';

const UNMAPPED = 'Such a read counts as unmapped';
const NO_MATE = "The mate's contig is left empty";

const KINDS = {
  unknownContig: ['a contig that no @SQ line lists', UNMAPPED],
  noPosition: ['a contig but POS 0', UNMAPPED],
  noCigar: ['a mapped FLAG but no CIGAR', UNMAPPED],
  unknownMateContig: ['a mate on a contig that no @SQ line lists', NO_MATE],
  noMatePosition: ['a contig for the mate but PNEXT 0', NO_MATE],
  noName: ['an empty name', 'Such a read has no mate'],
  strayBase: ['a character in SEQ that is not a base', 'It is read as N'],
  someQualities: ['qualities for only some bases', 'The other bases get the score 30'],
} as const;

export interface Oddity {
  kind: keyof typeof KINDS;
  /** The value at fault. */
  detail?: string;
}

/** For each kind, how many reads show it, and the first of them. */
export type Oddities = Partial<Record<Oddity['kind'], { count: number; read: string; detail?: string }>>;

function entriesOf(oddities: Oddities): [Oddity['kind'], NonNullable<Oddities[Oddity['kind']]>][] {
  return Object.entries(oddities) as ReturnType<typeof entriesOf>;
}

export function addOddities(total: Oddities, later: Oddities): void {
  for (const [kind, found] of entriesOf(later)) (total[kind] ??= { ...found, count: 0 }).count += found.count;
}

export function oddityWarnings(oddities: Oddities): string[] {
  return entriesOf(oddities).map(([kind, { count, read, detail }]) => {
    const [sign, treatment] = KINDS[kind];
    const example = [read, detail].filter(Boolean).join(', with ');
    const shown = example && ` (${count > 1 ? 'first ' : ''}${example})`;
    return `${counted(count, 'read has', 'reads have')} ${sign}${shown}. ${treatment}, as in samtools.`;
  });
}
