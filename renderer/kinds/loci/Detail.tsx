import type { ReactElement } from 'react';
import type { LociOutline, Place } from '../../../app/kinds/loci/explore/places.ts';
import { counted, formatCount } from '../../../app/runtime/wording.ts';
import { Await } from '../../document/controls/Message.tsx';
import { useQuery } from '../../document/useQuery.ts';
import { formatRange, type Range, spanOf } from '../../widgets/track/range.ts';
import classes from './loci.module.css';

function Facts({ place, outline: { contigs, shape } }: { place: Place; outline: LociOutline }): ReactElement {
  const { contig, centre, minus, window } = place;
  const name = contigs.at(contig)?.name;
  const stretch = (range: Range): string => `${name}:${formatRange(range)}, ${counted(spanOf(range), 'base')}`;
  return (
    <dl className={classes.details}>
      <dt>Locus</dt>
      <dd>{stretch(place)}</dd>
      <dt>Centre</dt>
      <dd>{`${name}:${formatCount(centre + 1)}`}</dd>
      <dt>Stored</dt>
      <dd>
        {stretch(window)}
        {shape.jitter > 0 && `, with a margin of ${formatCount(shape.jitter)} on each side`}
      </dd>
      <dt>Strand</dt>
      <dd>{minus ? 'minus, so it is reverse-complemented with its tracks' : 'plus, or none'}</dd>
      <dd className="dimmed">These positions count from 1. The columns start and centre count from 0, as BED does.</dd>
    </dl>
  );
}

export function Detail({ record }: { record: number }): ReactElement {
  const outline = useQuery('loci.outline', {}).data;
  return (
    <Await answer={useQuery('loci.place', { record })}>
      {(place) =>
        place ? outline && <Facts place={place} outline={outline} /> : 'Its line gives no place on the genome.'
      }
    </Await>
  );
}
