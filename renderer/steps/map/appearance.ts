import { type Assignment, DROPPED } from '../../../app/dataset/assignment.ts';
import { asCategories, type CategoryColumn, type Column } from '../../../app/dataset/column.ts';
import { type Palette, splitColours } from '../../widgets/colours.ts';
import { FADED, HIDDEN, NORMAL } from '../../widgets/scatter/scene.ts';

/** A colour for each record, and what the colours mean. */
export interface MapColours {
  codes: Uint8Array;
  palette: string[];
  legend: { name: string; colour: string }[];
}

export function coloursBySplit(length: number, split: Assignment | undefined, theme: Palette): MapColours {
  const palette = splitColours(theme, split?.names);
  const legend = split?.names.map((name, part) => ({ name, colour: palette[part] })) ?? [];
  if (split?.split.includes(DROPPED)) legend.push({ name: 'dropped', colour: theme.dropped });
  return { codes: split?.split ?? new Uint8Array(length), palette, legend };
}

/** The largest categories get a colour each. The rest, and missing values, share a grey. */
function coloursByCategory({ codes, categories }: CategoryColumn, theme: Palette): MapColours {
  const sizes = new Uint32Array(categories.length);
  for (const code of codes) if (code >= 0) sizes[code]++;
  const largest = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, theme.series.length);
  const shown = largest.filter((code) => sizes[code] > 0).sort((a, b) => a - b);
  const slots = new Uint8Array(categories.length).fill(shown.length);
  shown.forEach((code, slot) => (slots[code] = slot));
  const coloured = new Uint8Array(codes.length).map((_, row) => (codes[row] < 0 ? shown.length : slots[codes[row]]));
  const legend = shown.map((code, slot) => ({ name: categories[code], colour: theme.series[slot] }));
  if (coloured.includes(shown.length)) legend.push({ name: 'other or missing', colour: theme.dropped });
  return { codes: coloured, palette: [...theme.series.slice(0, shown.length), theme.dropped], legend };
}

/** Viridis, without its darkest and lightest ends, which one of the backgrounds would swallow. */
const RAMP = ['#5b3f9e', '#33719b', '#1f9e89', '#6ccd5a', '#e3d31a'];
/** Quantiles are taken from about this many values. */
const ENOUGH_VALUES = 20_000;

function coloursByQuantile(values: Float64Array, sorted: Float64Array, theme: Palette): MapColours {
  const edges = [...new Set(RAMP.slice(1).map((_, i) => sorted[Math.floor(((i + 1) * sorted.length) / RAMP.length)]))];
  const missing = edges.length + 1;
  const codes = new Uint8Array(values.length);
  values.forEach((value, row) => {
    if (Number.isNaN(value)) codes[row] = missing;
    else while (value >= edges[codes[row]]) codes[row]++;
  });
  const bounds = edges.map((edge) =>
    Number(edge.toPrecision(4)).toLocaleString('en-US', { maximumSignificantDigits: 4 }),
  );
  const names = [`< ${bounds[0]}`, ...bounds.map((bound) => `≥ ${bound}`), 'missing'];
  const palette = [...RAMP.slice(0, missing), theme.dropped];
  return {
    codes,
    palette,
    legend: names.map((name, code) => ({ name, colour: palette[code] })).filter((_, code) => codes.includes(code)),
  };
}

/** Numbers with few values, such as 0 and 1, are categories. Others are coloured by fifths. */
export function coloursByColumn(column: Column, theme: Palette): MapColours {
  if (column.type === 'number') {
    const step = Math.ceil(column.values.length / ENOUGH_VALUES);
    const some = column.values.filter((value, row) => row % step === 0 && !Number.isNaN(value)).sort();
    if (new Set(some).size > theme.series.length) return coloursByQuantile(column.values, some, theme);
  }
  return coloursByCategory(asCategories(column), theme);
}

/** Filters hide records, and a selection fades the others. */
export function emphasisOf(length: number, passing?: Uint8Array, selected?: Uint8Array): Uint8Array | undefined {
  if (!passing && !selected) return undefined;
  const emphasis = new Uint8Array(length);
  for (let row = 0; row < length; row++) {
    emphasis[row] = passing?.[row] === 0 ? HIDDEN : selected?.[row] === 0 ? FADED : NORMAL;
  }
  return emphasis;
}
