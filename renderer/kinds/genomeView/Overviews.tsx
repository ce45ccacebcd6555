import type { ReactElement } from 'react';
import type { Depth } from '../../../app/kinds/genomeView/depth.ts';
import { Strip } from '../../widgets/track/Strip.tsx';
import { drawFrame, fillSpan, type Surface, xOf } from '../../widgets/track/surface.ts';
import classes from './genomeView.module.css';
import { type GenomeMap, positionOnMap } from './locus.ts';
import { typicalScale } from './tracks/depth.ts';
import { drawBaseline, drawDepth, drawLabel, drawShares } from './tracks/drawDepth.ts';
import type { Navigation } from './useNavigation.ts';

const BLOCKS = { top: 14, height: 12 };
const DEPTH = { top: 2, height: 18 };

export interface Overview {
  map: GenomeMap;
  /** Of the map's pieces. */
  depths?: Depth[];
  /** Of the whole of the present contig. */
  overview?: Depth;
}

interface OverviewsProps extends Overview {
  navigation: Navigation;
  /** What the records are called. */
  plural: string;
}

/** Which split has which part of the genome, and the depth along the present contig. Both lead the view. */
export function Overviews({ navigation, plural, map, depths, overview }: OverviewsProps): ReactElement {
  const { genome, locus, length, centre } = navigation;
  const estimated = depths?.[0].estimated;
  // With no split to show the shares of, an estimate shows its depth.
  const scale = estimated && depths[0].names.length === 0 ? typicalScale(depths) : undefined;

  function drawGenome(surface: Surface): void {
    const { context, palette } = surface;
    let labelledTo = 0;
    for (const { contig, start, end, place } of map.pieces) {
      const [left, right] = [place.start, place.end].map((at) => Math.round(xOf(surface, at)));
      const edge = right - left > 6 ? right - 2 : right;
      context.fillStyle = palette.line;
      context.fillRect(left, BLOCKS.top + BLOCKS.height / 2, edge - left, 1);
      const depth = depths?.find((candidate) => candidate.contig === contig);
      if (depth) drawShares(surface, depth, end, left, edge, BLOCKS, scale);
      if (left >= labelledTo) {
        const { name } = genome.contigs[contig];
        context.font = '10px system-ui, sans-serif';
        const labelEnd = left + context.measureText(name).width + 6;
        if (labelEnd <= surface.width) drawLabel(surface, name, left - 3, 0);
        labelledTo = labelEnd;
      }
      if (contig !== locus.contig || locus.end < start || locus.start > end) continue;
      const [from, to] = [Math.max(start, locus.start), Math.min(end, locus.end)].map((at) => at - start + place.start);
      context.fillStyle = palette.text;
      fillSpan(surface, from - 2 * (map.length / surface.width), to, {
        top: BLOCKS.top + BLOCKS.height + 1,
        height: 2,
      });
    }
  }

  function drawContig(surface: Surface): void {
    drawBaseline(surface, DEPTH.top + DEPTH.height);
    if (overview) drawDepth(surface, overview, DEPTH, 0.75);
    drawFrame(surface, locus, { top: 0, height: 23 }, surface.palette.text);
  }

  return (
    <div className={classes.overviews} data-spare>
      <span>Genome</span>
      <Strip
        role="img"
        aria-label={`Genome map: the ${scale ? 'depth' : 'share of each split'} along every contig that has ${plural}`}
        range={{ start: 0, end: map.length }}
        height={30}
        draw={drawGenome}
        onDrag={(at) => {
          const { contig, position } = positionOnMap(map, at);
          centre(contig, position);
        }}
      />
      <span className="truncate">{genome.contigs[locus.contig].name}</span>
      <Strip
        role="img"
        aria-label="Depth along the whole contig"
        range={{ start: 0, end: length }}
        height={23}
        draw={drawContig}
        onDrag={(at) => centre(locus.contig, at * length)}
      />
      {estimated && <small>Depth in both is an estimate from the index</small>}
    </div>
  );
}
