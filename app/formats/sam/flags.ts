/** The bits of FLAG (SAM spec 1.4). */
export const FLAG = {
  paired: 0x1,
  properPair: 0x2,
  unmapped: 0x4,
  mateUnmapped: 0x8,
  reverse: 0x10,
  mateReverse: 0x20,
  first: 0x40,
  last: 0x80,
  secondary: 0x100,
  qcfail: 0x200,
  duplicate: 0x400,
  supplementary: 0x800,
} as const;

const WORDS: Record<keyof typeof FLAG, string> = {
  paired: 'paired',
  properPair: 'proper pair',
  unmapped: 'unmapped',
  mateUnmapped: 'mate unmapped',
  reverse: 'reverse strand',
  mateReverse: 'mate on reverse strand',
  first: 'first in pair',
  last: 'second in pair',
  secondary: 'secondary',
  qcfail: 'failed quality control',
  duplicate: 'duplicate',
  supplementary: 'supplementary',
};

export function describeFlag(flag: number): string[] {
  return (Object.keys(FLAG) as (keyof typeof FLAG)[]).filter((bit) => flag & FLAG[bit]).map((bit) => WORDS[bit]);
}
