import { Modal } from '@mantine/core';
import type { ReactElement } from 'react';
import { useDescription } from '../../document/hooks.ts';
import { usePathQuestion } from '../../host/choosePath.ts';
import { ExportForm } from './ExportForm.tsx';
import { Finished, type Outcome } from './Finished.tsx';
import { useWork } from './useWork.ts';

/** A modal, mounted inside the open document while it is shown. */
export function ExportDialog({ onClose }: { onClose(): void }): ReactElement {
  const { name } = useDescription();
  const work = useWork<Outcome>();
  const { state } = work;
  const picking = usePathQuestion(({ question }) => question !== undefined);
  // Closing would cancel the export, so a stray click or key must not do it.
  const closable = state.status !== 'running';
  return (
    <Modal
      opened
      title={`Export ${name}`}
      size={760}
      onClose={onClose}
      withCloseButton={closable}
      closeOnEscape={closable && !picking}
      closeOnClickOutside={false}
    >
      {state.status === 'done' ? (
        <Finished outcome={state.result} onBack={work.reset} onClose={onClose} />
      ) : (
        <ExportForm work={work} />
      )}
    </Modal>
  );
}
