import { Component, type ReactNode } from 'react';
import { messageOf } from '../../../app/runtime/errors.ts';
import { Empty, Failure } from './Message.tsx';

/** Keeps a view that throws from taking the window, and the user's work, with it. */
export class Boundary extends Component<{ children: ReactNode }, { fault?: string }> {
  override state: { fault?: string } = {};

  static getDerivedStateFromError(error: unknown): { fault: string } {
    return { fault: messageOf(error) };
  }

  override render(): ReactNode {
    if (this.state.fault === undefined) return this.props.children;
    return (
      <Empty>
        <Failure
          message={`This view could not be drawn. It is a fault in Aliquot, not in your data: ${this.state.fault}`}
          retry={() => this.setState({ fault: undefined })}
        />
      </Empty>
    );
  }
}
