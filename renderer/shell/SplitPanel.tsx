import { memo } from 'react';
import { Leakage } from '../steps/audit/Leakage.tsx';
import { Controls } from '../steps/split/Controls.tsx';
import { Labels } from '../steps/split/Labels.tsx';
import { Pins } from '../steps/split/Pins.tsx';
import { Sizes } from '../steps/split/Sizes.tsx';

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
