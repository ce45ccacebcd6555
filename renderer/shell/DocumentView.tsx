import { useLocalStorage } from '@mantine/hooks';
import { memo, type ReactElement, type ReactNode } from 'react';
import type { KindName } from '../../app/kinds/list.ts';
import { LiveAudit } from '../document/audit.tsx';
import { Boundary } from '../document/controls/Boundary.tsx';
import { Empty } from '../document/controls/Message.tsx';
import { useDocument, useRecipePart } from '../document/hooks.ts';
import { KindViewContext } from '../document/kindView.ts';
import { LiveResults } from '../document/live.tsx';
import { pathOfSource, titleOf, useShell } from '../document/tabs.ts';
import { useOpening } from '../document/useOpening.ts';
import { kindViews } from '../kinds/list.ts';
import { DataPanel } from '../steps/data/DataPanel.tsx';
import { ExportDialog } from '../steps/export/ExportDialog.tsx';
import { RecordPane } from '../steps/record/RecordPane.tsx';
import { Divider } from '../widgets/controls/Divider.tsx';
import { OpenFailure } from './OpenFailure.tsx';
import classes from './shell.module.css';
import { SplitPanel } from './SplitPanel.tsx';
import { Views } from './Views.tsx';

const browsers = Object.values(kindViews).flatMap(({ browser }) => browser ?? []);

export function DocumentView(): ReactElement {
  const source = useRecipePart('source');
  const description = useDocument(({ opened }) => opened?.description);
  const { data: browser, error, retry } = useOpening(browsers);
  if (error !== undefined) return <OpenFailure message={error} retry={retry} />;
  if (description) {
    const view = kindViews[description.kind as KindName];
    return (
      <KindViewContext value={view.variantFor?.(description) ?? view}>
        <Panes />
      </KindViewContext>
    );
  }
  // It stays while the part that was chosen in it is being opened.
  if (browser) {
    return (
      <Frame data={<browser.Data />} split={<browser.Choice />}>
        <Boundary>
          <browser.Explorer />
        </Boundary>
      </Frame>
    );
  }
  return (
    <Empty>
      <span role="status">Opening {titleOf(pathOfSource(source))}…</span>
    </Empty>
  );
}

function usePaneSize(pane: string, defaultValue: number): { size: number; onResize(size: number): void } {
  const [size, onResize] = useLocalStorage({ key: `pane-${pane}`, defaultValue, getInitialValueInEffect: false });
  return { size, onResize };
}

function Frame({ data, split, children }: Record<'data' | 'split' | 'children', ReactNode>): ReactElement {
  const [left, right] = [usePaneSize('data', 236), usePaneSize('split', 304)];
  return (
    <div className={classes.panes}>
      <section aria-label="Data" className={classes.panel} style={{ width: left.size }}>
        <Boundary>{data}</Boundary>
      </section>
      <Divider label="Width of the data panel" side="left" range={[180, 480]} {...left} />
      <div className="fill">{children}</div>
      <Divider label="Width of the split panel" side="right" range={[270, 560]} {...right} />
      <section aria-label="Split" className={classes.panel} style={{ width: right.size }}>
        <Boundary>{split}</Boundary>
      </section>
    </div>
  );
}

const Panes = memo(function Panes() {
  const id = useDocument((state) => state.id);
  const numbering = useDocument(({ opened }) => opened?.numbering);
  const exporting = useShell((shell) => shell.exporting === id);
  const gathers = useDocument(({ opened }) => opened?.description.members !== undefined);
  const bottom = usePaneSize('record', 240);
  return (
    <LiveResults>
      <LiveAudit>
        <Frame data={<DataPanel />} split={<SplitPanel />}>
          <Views key={numbering} />
          {/* Records that only gather others have no details or tensors of their own. */}
          {!gathers && <Divider label="Height of the record pane" side="bottom" range={[100, 560]} {...bottom} />}
          {!gathers && <RecordPane height={bottom.size} />}
        </Frame>
        {exporting && <ExportDialog onClose={() => useShell.setState({ exporting: undefined })} />}
      </LiveAudit>
    </LiveResults>
  );
});
