import { Text, UnstyledButton } from '@mantine/core';
import type { ReactElement } from 'react';
import { DROPPED } from '../../../app/dataset/assignment.ts';
import { sized } from '../../../app/dataset/dataset.ts';
import { formatCount, formatShare, sentenceOf } from '../../../app/runtime/wording.ts';
import { Failure, Warning } from '../../document/controls/Message.tsx';
import { SplitTag } from '../../document/controls/SplitTag.tsx';
import { useActions, useDescription } from '../../document/hooks.ts';
import { type LiveSplit, useSplit, useSplitAnswer } from '../../document/live.tsx';
import { splitColour, usePalette } from '../../widgets/colours.ts';
import { Section } from '../../widgets/controls/Section.tsx';
import classes from './split.module.css';

export function SizeBar({ sizes }: { sizes: Record<string, number> }): ReactElement {
  const palette = usePalette();
  const parts = Object.entries(sizes).filter(([, size]) => size > 0);
  const words = parts.map(([name, size]) => `${name} ${formatCount(size)}`).join(', ');
  return (
    <div role="img" aria-label={words} title={words} className={classes.bar}>
      {parts.map(([name, size]) => (
        <span key={name} style={{ flex: size, background: splitColour(palette, name) }} />
      ))}
    </div>
  );
}

export function Sizes(): ReactElement {
  const { loading, error, retry } = useSplitAnswer();
  const split = useSplit();
  return (
    <Section title="Sizes" busy={loading}>
      {error !== undefined && (
        <Failure
          message={split ? `${error} The views still show the last split that could be made.` : error}
          retry={retry}
        />
      )}
      {error === undefined && split && <Figures split={split} />}
    </Section>
  );
}

function Figures({ split }: { split: LiveSplit }): ReactElement {
  const description = useDescription();
  const { noun, length } = sized(description);
  const { select } = useActions();
  const { names, sizes, asked } = split;
  const kept = length - sizes.dropped;
  const row = (name: string, part: number, wanted: string, got: number): ReactElement => (
    <tr key={name}>
      <th scope="row">
        <UnstyledButton
          title={`Select these ${description.noun}s`}
          onClick={() =>
            select(
              split.split.map((value) => Number(value === part)),
              { label: name },
            )
          }
        >
          <SplitTag name={name} />
        </UnstyledButton>
      </th>
      <td className="dimmed">{wanted}</td>
      <td>{formatShare(got)}</td>
      <td>{formatCount(sizes[name])}</td>
    </tr>
  );
  return (
    <>
      <SizeBar sizes={sizes} />
      <table className={`${classes.figures} ${classes.aging}`}>
        <thead>
          <tr>
            <td />
            <th>Asked</th>
            <th>Got</th>
            <th>{sentenceOf(noun)}s</th>
          </tr>
        </thead>
        <tbody>
          {names.map((name, part) => row(name, part, formatShare(asked[part]), sizes[name] / kept))}
          {sizes.dropped > 0 && row('dropped', DROPPED, '', sizes.dropped / length)}
        </tbody>
      </table>
      {split.dropped.map(({ reason, count }) => (
        <Text key={reason} size="xs" c="dimmed" mt={-4}>
          {formatCount(count)} dropped: {count > 1 ? 'each ' : 'it '}
          {reason}.
        </Text>
      ))}
      {split.warnings.map((warning) => (
        <Warning key={warning}>{warning}</Warning>
      ))}
    </>
  );
}
