import { memo } from 'react';
import { Controls } from './Controls.tsx';
import { Labels } from './Labels.tsx';
import { Leakage } from './Leakage.tsx';
import { Pins } from './Pins.tsx';
import { Sizes } from './Sizes.tsx';

export const SplitPanel = memo(function SplitPanel() {
  return (
    <>
      <Controls />
      <Pins />
      <Sizes />
      <Leakage />
      <Labels />
    </>
  );
});
