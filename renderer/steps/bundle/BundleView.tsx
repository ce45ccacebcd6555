import type { ReactElement } from 'react';
import { Await } from '../../document/controls/Message.tsx';
import { useAction } from '../../host/useAnswer.ts';
import classes from './bundle.module.css';
import { Rows } from './Rows.tsx';
import { Summary } from './Summary.tsx';

/** Fills a tab of its own, outside any document. `path` is the bundle's folder. */
export function BundleView({ path }: { path: string }): ReactElement {
  const answer = useAction('bundle.manifest', { path });
  return (
    <Await answer={answer}>
      {(manifest) => (
        <div className={classes.view}>
          <Summary path={path} manifest={manifest} />
          <Rows path={path} manifest={manifest} />
        </div>
      )}
    </Await>
  );
}
