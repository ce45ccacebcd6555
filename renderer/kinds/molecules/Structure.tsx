import type { ReactElement } from 'react';
import type { QueryInput } from '../../../app/document/protocol/client.ts';
import { useQuery } from '../../document/useQuery.ts';
import { usePalette } from '../../widgets/colours.ts';
import classes from './molecules.module.css';

type StructureProps = QueryInput<'molecules.picture'>;

function Picture(props: StructureProps): ReactElement {
  const { width, height } = props;
  const { data, error } = useQuery('molecules.picture', props);
  const { scheme } = usePalette();
  if (data && 'svg' in data) {
    // As an image the drawing can run nothing, whatever text of the file has found its way into it.
    const source = `data:image/svg+xml,${encodeURIComponent(data.svg)}`;
    return (
      <img
        className={classes.structure}
        data-scheme={scheme}
        src={source}
        alt={data.smiles}
        title={data.smiles}
        draggable={false}
        {...{ width, height }}
      />
    );
  }
  const fault = data ? `Not drawn: ${data.fault}` : error;
  return (
    <span className={classes.undrawn} style={{ width, height }} title={fault}>
      {fault}
    </span>
  );
}

/** A molecule or its scaffold, drawn by RDKit. */
export function Structure(props: StructureProps): ReactElement {
  // An old answer stays while a new one loads, and that must never be another molecule's picture.
  return <Picture key={props.record} {...props} />;
}
