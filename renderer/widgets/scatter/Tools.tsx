import { ActionIcon, Tooltip } from '@mantine/core';
import { type Icon, IconFocusCentered, IconHandStop, IconLasso, IconMinus, IconPlus } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import classes from './scatter.module.css';
import { type Tool, ZOOM_STEP } from './useGestures.ts';

interface ToolsProps {
  tool: Tool;
  onTool(tool: Tool): void;
  onZoom(factor: number): void;
  onFit(): void;
}

export function Tools({ tool, onTool, onZoom, onFit }: ToolsProps): ReactElement {
  const button = (label: string, hint: string, Picture: Icon, onClick: () => void, pressed?: boolean) => (
    <Tooltip label={`${label} (${hint})`} position="right">
      <ActionIcon size="sm" aria-label={label} aria-pressed={pressed} onClick={onClick}>
        <Picture size={15} aria-hidden />
      </ActionIcon>
    </Tooltip>
  );
  return (
    <div className={classes.tools}>
      {button('Pan', 'or the arrow keys', IconHandStop, () => onTool('pan'), tool === 'pan')}
      {button(
        'Lasso',
        'or Shift and drag; Enter takes all in view',
        IconLasso,
        () => onTool('lasso'),
        tool === 'lasso',
      )}
      {button('Zoom in', '+', IconPlus, () => onZoom(ZOOM_STEP))}
      {button('Zoom out', '−', IconMinus, () => onZoom(1 / ZOOM_STEP))}
      {button('Fit to view', '0', IconFocusCentered, onFit)}
    </div>
  );
}
