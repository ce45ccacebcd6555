export interface Line {
  text: string;
  /** The number of the line's first residue, from 1, or undefined if it is all gaps. */
  from?: number;
}

function linesOf(gapped: string, width: number, isReversed: boolean): Line[] {
  const total = gapped.replaceAll('-', '').length;
  const lines = [];
  for (let column = 0, before = 0; column < gapped.length; column += width) {
    const text = gapped.slice(column, column + width);
    const residues = text.replaceAll('-', '').length;
    lines.push({ text, from: residues === 0 ? undefined : isReversed ? total - before : before + 1 });
    before += residues;
  }
  return lines;
}

/** An alignment in blocks of `width` columns. A reversed sequence counts down, in its own positions. */
export function blocksOf(
  { first, second, reversed }: { first: string; second: string; reversed: boolean },
  width: number,
): [Line, Line][] {
  const lower = linesOf(second, width, reversed);
  return linesOf(first, width, false).map((upper, i) => [upper, lower[i]]);
}
