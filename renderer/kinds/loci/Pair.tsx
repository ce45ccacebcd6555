import type { ReactElement } from 'react';
import { formatRegion } from '../../../app/formats/sam/region.ts';
import type { LocusPair } from '../../../app/kinds/loci/neighbours/pair.ts';
import { counted, formatShare } from '../../../app/runtime/wording.ts';
import { Await } from '../../document/controls/Message.tsx';
import type { PairProps } from '../../document/kindView.ts';
import { useQuery } from '../../document/useQuery.ts';
import classes from './loci.module.css';

const BAR = 6;
const HEIGHT = 40;

/** What the windows have in common. Where they overlap, that is the same stretch in both. */
function linksOf({ windows: [one, other], overlap, matches }: LocusPair): LocusPair['matches'] {
  const shared: [number, number] = [Math.max(one.start, other.start), Math.min(one.end, other.end)];
  return overlap > 0 ? [{ first: shared, second: shared, opposite: false, identity: 1 }] : matches;
}

function describePair({ overlap, matches }: LocusPair): string {
  if (overlap > 0) return `The windows overlap by ${counted(overlap, 'base')}.`;
  if (matches.length === 0) return 'The windows neither overlap nor align.';
  const [
    {
      first: [start, end],
      identity,
      opposite,
    },
  ] = matches;
  const more = matches.length > 1 ? `, and ${counted(matches.length - 1, 'shorter stretch', 'shorter stretches')}` : '';
  return `${counted(end - start, 'base')} align at ${formatShare(identity)} identity${opposite ? ' on opposite strands' : ''}${more}.`;
}

/** Two windows as bars, with a ribbon between the parts that they share. */
function Ribbons({ pair }: { pair: LocusPair }): ReactElement {
  const [one, other] = pair.windows;
  const length = one.end - one.start;
  const nameOf = ({ contig, start, end }: typeof one): string => formatRegion(contig, start, end);
  return (
    <div className={classes.pair}>
      <span className="dimmed">{nameOf(one)}</span>
      <svg
        role="img"
        aria-label={describePair(pair)}
        viewBox={`0 0 ${length} ${HEIGHT}`}
        preserveAspectRatio="none"
        height={HEIGHT}
      >
        {[0, HEIGHT - BAR].map((y) => (
          <rect key={y} y={y} width={length} height={BAR} />
        ))}
        {linksOf(pair).map(({ first, second, opposite }, i) => {
          const upper = first.map((at) => `${at - one.start},${BAR}`);
          const lower = second.map((at) => `${at - other.start},${HEIGHT - BAR}`);
          return <polygon key={i} points={[...upper, ...(opposite ? lower : lower.reverse())].join(' ')} />;
        })}
      </svg>
      <span className="dimmed">{nameOf(other)}</span>
      <span>{describePair(pair)}</span>
    </div>
  );
}

export function Pair({ first, second }: PairProps): ReactElement {
  return <Await answer={useQuery('loci.pair', { first, second })}>{(pair) => <Ribbons pair={pair} />}</Await>;
}
