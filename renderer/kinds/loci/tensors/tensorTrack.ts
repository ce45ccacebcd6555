import type { LocusTensors, StoredTensor } from '../../../../app/kinds/loci/explore/tensors.ts';
import { formatCount } from '../../../../app/runtime/wording.ts';
import { type Surface, xOf } from '../../../widgets/track/surface.ts';
import { drawBaseline, drawLabel } from '../../genomeView/tracks/drawDepth.ts';
import type { Track } from '../../genomeView/tracks/track.ts';
import { type Picture, picturesOf } from './pictures.ts';
import { onGenome, type Placement, positionAt, positionsAcross } from './placement.ts';

const CAPTION = 14;

/** The margins are there for the loader to crop, so they are set off from what a model usually sees. */
function drawMargins(
  surface: Surface,
  { shape, along }: StoredTensor,
  { origin, step }: Placement,
  height: number,
): void {
  if (along.margin === 0) return;
  surface.context.fillStyle = surface.palette.text;
  for (const position of [along.margin, shape[along.axis] - along.margin]) {
    const x = Math.round(xOf(surface, origin + position * step));
    for (let y = 0; y < height; y += 4) surface.context.fillRect(x, y, 1, 2);
  }
}

/** A picture under its caption, to which its scale is added. */
export function tensorTrack(tensor: StoredTensor, picture: Picture, placement: Placement, caption: string): Track {
  return {
    label: caption,
    height: CAPTION + picture.height + 2,
    draw(surface) {
      const { context, range, width } = surface;
      context.save();
      context.translate(0, CAPTION);
      const across = positionsAcross(tensor, placement, range, width, picture.weightOf);
      const scale = across.some((position) => position >= 0) ? picture.draw(surface, across) : 'out of view';
      drawMargins(surface, tensor, placement, picture.height);
      context.restore();
      drawBaseline(surface, CAPTION + picture.height + 1);
      drawLabel(surface, [caption, scale].filter(Boolean).join(', '), 0, 1);
    },
    describe({ position: place, y }) {
      const position = positionAt(tensor, placement, place);
      return position === undefined ? undefined : picture.describe(position, y - CAPTION);
    },
  };
}

/** The tensors of a locus where they lie on a contig. Of a pileup there is one channel. */
export function tracksOnGenome({ contig, minus, tensors }: LocusTensors, shown: number, channel: number): Track[] {
  return tensors.flatMap((tensor) => {
    const pictures = picturesOf(tensor);
    // On another contig they keep their room, so that the view does not jump from one locus to the next.
    const placement = contig === shown ? onGenome(tensor, minus) : { origin: -Infinity, step: 1 };
    return (tensor.name === 'pileup' ? [pictures.at(channel) ?? pictures[0]] : pictures).map((picture) => {
      const name = [`Tensor ${tensor.name}`, picture.name].filter(Boolean).join(': ');
      const track = tensorTrack(tensor, picture, placement, minus ? `${name}, ← minus strand` : name);
      return {
        ...track,
        describe(pointer) {
          const values = track.describe?.(pointer);
          return values && `${formatCount(Math.floor(pointer.position) + 1)}: ${values}`;
        },
      } satisfies Track;
    });
  });
}
