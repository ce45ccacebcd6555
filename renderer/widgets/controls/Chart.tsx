import { ActionIcon, Group, Menu } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { IconDownload } from '@tabler/icons-react';
import { type ReactElement, type ReactNode, useEffect } from 'react';
import { attempt } from '../../host/notices.ts';
import { usePalette } from '../colours.ts';
import classes from './controls.module.css';
import { drawPlot, type PlotOf, saveFigure } from './figure.ts';

interface ChartProps {
  title: string;
  /** The chart is drawn again whenever this is another function, so memoise it. */
  options: PlotOf;
  /** Drawn over the chart, and not saved with it. */
  children?: ReactNode;
}

/** An Observable Plot as wide as its parent, which can be saved as SVG or PNG. */
export function Chart({ title, options, children }: ChartProps): ReactElement {
  const palette = usePalette();
  const { ref, width } = useElementSize<HTMLDivElement>();
  useEffect(() => {
    if (width > 0) ref.current?.replaceChildren(drawPlot(title, options, width, palette));
  }, [ref, title, options, width, palette]);

  return (
    <figure className={classes.chart}>
      <Group component="figcaption" gap={4} justify="space-between" wrap="nowrap" fz="xs">
        <span className="truncate">{title}</span>
        <Menu position="bottom-end">
          <Menu.Target>
            <ActionIcon size="xs" aria-label={`Save chart: ${title}`}>
              <IconDownload size={12} aria-hidden />
            </ActionIcon>
          </Menu.Target>
          <Menu.Dropdown>
            {(['svg', 'png'] as const).map((format) => (
              <Menu.Item key={format} onClick={() => attempt(saveFigure(title, options, format))}>
                Save as {format.toUpperCase()}…
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      </Group>
      <div className={classes.chart}>
        <div ref={ref} />
        {children}
      </div>
    </figure>
  );
}
