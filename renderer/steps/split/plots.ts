import * as Plot from '@observablehq/plot';
import { formatShare } from '../../../app/runtime/wording.ts';
import type { NearestHistogram, PriceCurve } from '../../../app/steps/audit/findings.ts';
import type { LabelShares } from '../../../app/steps/split/labels.ts';
import { splitColour } from '../../widgets/colours.ts';
import type { PlotOf } from '../../widgets/controls/figure.ts';

export const MARGINS = { marginLeft: 36, marginRight: 12, marginTop: 22, marginBottom: 30 };

const MOST_CLASSES = 12;

const upward = { ticks: 3, grid: true, tickSize: 0, labelArrow: false } as const;
const across = { ticks: 5, tickSize: 3, labelAnchor: 'center', labelArrow: false, labelOffset: 26 } as const;

/** How near each held-out record is to train. What lies at or past the threshold leaks. */
export function nearestPlot(nearest: NearestHistogram, threshold: number | null, noun: string): PlotOf {
  const { edges, measure, below } = nearest;
  const bins = nearest.counts.map((count, i) => ({ from: edges[i], to: edges[i + 1], count }));
  const limit = measure === 'similarity' ? threshold : null;
  // The search stopped at the first edge, so all that lies below it is spread evenly over that stretch.
  const spread = below > 0 && edges[0] > 0 ? [(below * (edges[1] - edges[0])) / edges[0]] : [];
  // Below three, the ticks would be fractions of a record.
  const tallest = Math.max(3, ...nearest.counts, ...spread);
  return (_, palette) => ({
    ...MARGINS,
    height: 128,
    x: { ...across, label: `${measure} to the nearest in train`, ...(measure === 'similarity' && { domain: [0, 1] }) },
    y: { ...upward, label: `test ${noun}s`, tickFormat: '~s', domain: [0, tallest] },
    marks: [
      Plot.rectY(spread, { x1: 0, x2: edges[0], y: (height) => height, fill: palette.dropped, fillOpacity: 0.6 }),
      Plot.text(spread, { x: edges[0] / 2, y: 0, dy: -7, text: () => `${below} below`, fill: palette.text }),
      Plot.rectY(bins, {
        x1: 'from',
        x2: 'to',
        y: 'count',
        insetRight: 0.5,
        fill: ({ from, to }) => (limit !== null && (from + to) / 2 >= limit ? palette.test : palette.unassigned),
      }),
      Plot.ruleY([0]),
      ...thresholdMarks(limit, palette.text),
    ],
  });
}

function thresholdMarks(threshold: number | null, colour: string): Plot.Markish[] {
  if (threshold === null) return [];
  const side =
    threshold > 0.85 ? ({ dx: -10, textAnchor: 'end' } as const) : ({ dx: 10, textAnchor: 'start' } as const);
  return [
    Plot.ruleX([threshold], { stroke: colour, insetTop: -8 }),
    Plot.text([threshold], { x: threshold, text: String, frameAnchor: 'top', dy: -16, fill: colour, ...side }),
  ];
}

/** The share of all records that a leak-free split drops. A hollow point misses the sizes that were asked for. */
export function pricePlot(curve: PriceCurve, threshold: number | null, records: number): PlotOf {
  const points = curve.map((point) => ({ ...point, percent: (100 * point.dropped) / records }));
  const most = Math.max(1, ...points.map(({ percent }) => percent));
  const place = { x: 'threshold', y: 'percent' };
  return (_, palette) => ({
    ...MARGINS,
    height: 118,
    x: { ...across, label: 'threshold', domain: [0, 1] },
    y: { ...upward, tickFormat: '~g', label: '% dropped', domain: [0, most], nice: true },
    marks: [
      Plot.ruleY([0]),
      Plot.line(points, { ...place, stroke: palette.selection }),
      Plot.dot(points, {
        ...place,
        r: 2.5,
        stroke: palette.selection,
        fill: ({ fits }) => (fits ? palette.selection : palette.background),
      }),
      ...thresholdMarks(threshold, palette.text),
    ],
  });
}

/** Each class's share of each split, among the records that have the label. Past a dozen, the commonest classes. */
export function sharesOf(
  label: LabelShares,
  names: readonly string[],
): { value: string; split: string; share: number }[] {
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  const size = (code: number): number => sum(label.counts.map((row) => row[code]));
  const shown = [...label.classes.keys()].sort((a, b) => size(b) - size(a)).slice(0, MOST_CLASSES);
  return shown
    .sort((a, b) => a - b)
    .flatMap((code) =>
      names.map((split, part) => ({
        value: label.classes[code],
        split,
        share: label.counts[part][code] / sum(label.counts[part]),
      })),
    )
    .filter(({ share }) => !Number.isNaN(share));
}

export function labelPlot(label: LabelShares, names: readonly string[]): PlotOf {
  const shares = sharesOf(label, names);
  const classes = [...new Set(shares.map(({ value }) => value))];
  const splits = [...new Set(shares.map(({ split }) => split))];
  const roomy = shares.length <= 15;
  const place = { fy: 'value', y: 'split', x: 'share' };
  const longest = Math.max(1, ...classes.map(({ length }) => length));
  return (_, palette) => ({
    height: 26 + shares.length * (roomy ? 12 : 5) + classes.length * 4,
    marginLeft: Math.min(104, 14 + 6 * longest),
    marginRight: roomy ? 66 : 14,
    marginTop: 4,
    marginBottom: 20,
    x: { ticks: 4, tickSize: 3, tickFormat: '.0%', label: null, grid: true },
    y: { axis: null, domain: splits, padding: 0.12 },
    fy: { domain: classes, label: null, padding: 0.16 },
    marks: [
      Plot.axisFy({ anchor: 'left', lineWidth: 9, textOverflow: 'ellipsis', label: null }),
      Plot.barX(shares, { ...place, fill: ({ split }) => splitColour(palette, split) }),
      roomy
        ? Plot.text(shares, {
            ...place,
            text: ({ split, share }) => `${formatShare(share)} ${split}`,
            textAnchor: 'start',
            dx: 4,
          })
        : null,
    ],
  });
}
