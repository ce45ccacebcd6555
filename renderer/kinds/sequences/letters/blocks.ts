import type { Aligned } from '../../../../app/kinds/residues/neighbours/global/pair.ts';

export interface Line {
  text: string;
  /** The number of the line's first residue, from 1, or undefined if it is all gaps. */
  from?: number;
}

function linesOf(gapped: string, width: number, start: number, step: number): Line[] {
  const lines = [];
  for (let column = 0, before = 0; column < gapped.length; column += width) {
    const text = gapped.slice(column, column + width);
    const residues = text.replaceAll('-', '').length;
    lines.push({ text, from: residues === 0 ? undefined : start + step * before });
    before += residues;
  }
  return lines;
}

/** An alignment in blocks of `width` columns. A reversed sequence counts down, in its own positions. */
export function blocksOf(
  { first, second, reversed, starts }: Pick<Aligned, 'first' | 'second' | 'reversed' | 'starts'>,
  width: number,
): [Line, Line][] {
  const lower = linesOf(second, width, starts[1], reversed ? -1 : 1);
  return linesOf(first, width, starts[0], 1).map((upper, i) => [upper, lower[i]]);
}
