// One change of sequence can be cut into SNPs and indels in several ways. An aligner and a truth set need not agree.
import type { ContigBases } from './contigBases.ts';
import { applied, type Edit, isIndel, placementsOf } from './edit.ts';

/** How far from an edit the pieces of another spelling are looked for. */
export const NEAR = 20;

/** With more to choose from, only the nearest are tried. */
const MOST_PIECES = 12;

/** Indels of one repeat share a name. A haplotype has one of them at most, or 2 and 3 units would pass for 5. */
function placeOf(edit: Edit, reference: ContigBases): string {
  return isIndel(edit) ? `${edit.start}${edit.bases[0] ?? reference.at(edit.start)}` : `${edit.start}`;
}

export interface Piece {
  edit: Edit;
  /** The same, where the spelling has it. */
  placed: Edit;
}

/** The fewest of the left-aligned `pieces` that give the same sequence as `edits`, which ascend and do not overlap. */
export function spell(edits: readonly Edit[], pieces: readonly Edit[], reference: ContigBases): Piece[] | undefined {
  const [first, last] = [edits[0].start, edits[edits.length - 1].end];
  const distance = ({ start, end }: Edit): number => Math.max(0, start - last, first - end);
  const near = pieces
    .map((piece) => ({ piece, placed: [...placementsOf(piece, reference)].filter((edit) => distance(edit) <= NEAR) }))
    .filter(({ placed }) => placed.length > 0)
    .sort((a, b) => Math.min(...a.placed.map(distance)) - Math.min(...b.placed.map(distance)))
    .slice(0, MOST_PIECES);
  const places = near.map(({ piece }) => placeOf(piece, reference));
  const moves = near.flatMap(({ piece, placed }, i) =>
    placed.map((edit) => ({ ...edit, piece, place: 1 << places.indexOf(places[i]) })),
  );
  const from = moves.reduce((least, { start }) => Math.min(least, start), first);
  const to = moves.reduce((most, { end }) => Math.max(most, end), last);
  const wanted = applied(edits, from, to, reference);

  // Breadth first, so that the first spelling to be found is the shortest.
  const paths = [{ position: from, spelt: 0, used: 0, chosen: [] as Piece[] }];
  const seen = new Set<string>();
  for (const { position, spelt, used, chosen } of paths) {
    let same = 0;
    while (position + same < to && reference.at(position + same) === wanted[spelt + same]) same++;
    if (position + same === to && spelt + same === wanted.length) return chosen;
    for (const { start, end, bases, piece, place } of moves) {
      const at = spelt + start - position;
      if (used & place || start < position || start > position + same || !wanted.startsWith(bases, at)) continue;
      const state = `${end} ${at + bases.length} ${used | place}`;
      if (seen.size === seen.add(state).size) continue;
      paths.push({
        position: end,
        spelt: at + bases.length,
        used: used | place,
        chosen: [...chosen, { edit: piece, placed: { start, end, bases } }],
      });
    }
  }
  return undefined;
}
