import type { ReactElement } from 'react';
import { describeFlag, FLAG } from '../../../app/formats/sam/flags.ts';
import { formatRegion } from '../../../app/formats/sam/region.ts';
import type { ReadDetails } from '../../../app/kinds/reads/explore/details.ts';
import { formatCount } from '../../../app/runtime/wording.ts';
import { Await } from '../../document/controls/Message.tsx';
import { useQuery } from '../../document/useQuery.ts';
import { usePalette } from '../../widgets/colours.ts';
import { baseColour } from '../genomeView/colours.ts';
import classes from './reads.module.css';

const BEST_QUALITY = 42;
const MISSING_QUALITY = 255;

export function placeOf({
  reference_name: name,
  reference_start: start,
  reference_end: end,
  flag,
}: ReadDetails): string {
  if (name === null || start === null || end === null) return 'unmapped';
  return `${formatRegion(name, start, end)} (${flag & FLAG.reverse ? '−' : '+'})`;
}

function mateOf({ flag, mate_reference_name: name, mate_start: start, template_length: size }: ReadDetails): string {
  if (flag & FLAG.mateUnmapped || name === null || start === null) return 'unmapped';
  return `${name}:${formatCount(start + 1)}${size === 0 ? '' : `, insert of ${formatCount(Math.abs(size))} bp`}`;
}

/** Each base above a bar as high as its quality. */
function Bases({ read: { bases, qualities, length } }: { read: ReadDetails }): ReactElement {
  const palette = usePalette();
  if (length === 0) return <span className="dimmed">not stored</span>;
  return (
    <span className={classes.bases}>
      {Array.from(bases, (letter, i) => {
        const known = qualities[i] !== MISSING_QUALITY;
        const backgroundSize = `100% ${known ? Math.min(6, (6 * qualities[i]) / BEST_QUALITY) : 0}px`;
        const title = `Base ${i + 1}, quality ${known ? qualities[i] : 'missing'}`;
        return (
          <span key={i} title={title} style={{ color: baseColour(palette, letter), backgroundSize }}>
            {letter}
          </span>
        );
      })}
      {length > bases.length && ` and ${formatCount(length - bases.length)} more`}
    </span>
  );
}

export function ReadFacts({ read }: { read: ReadDetails }): ReactElement {
  return (
    <dl className={classes.details}>
      <dt>Position</dt>
      <dd>{placeOf(read)}</dd>
      <dt>CIGAR</dt>
      <dd>{read.cigar}</dd>
      <dt>Flag</dt>
      <dd>{[read.flag, describeFlag(read.flag).join(', ')].filter((part) => part !== '').join(': ')}</dd>
      {(read.flag & FLAG.paired) !== 0 && (
        <>
          <dt>Mate</dt>
          <dd>{mateOf(read)}</dd>
        </>
      )}
      <dt>Bases</dt>
      <dd>
        <Bases read={read} />
      </dd>
      <dt>Tags</dt>
      <dd>{read.tags.map(([name, value]) => `${name}: ${value}`).join(' · ') || 'none'}</dd>
    </dl>
  );
}

export function Detail({ record }: { record: number }): ReactElement {
  return <Await answer={useQuery('reads.details', { record })}>{(read) => <ReadFacts read={read} />}</Await>;
}
