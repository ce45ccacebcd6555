import { type Assignment, DROPPED } from '../../app/dataset/assignment.ts';
import type { CategoryColumn } from '../../app/dataset/column.ts';
import { FADED, HIDDEN, NORMAL } from '../scatter/scene.ts';
import { type Palette, splitColours } from '../split/colours.ts';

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
export function coloursByCategory({ codes, categories }: CategoryColumn, theme: Palette): MapColours {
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

/** Filters hide records, and a selection fades the others. */
export function emphasisOf(length: number, passing?: Uint8Array, selected?: Uint8Array): Uint8Array | undefined {
  if (!passing && !selected) return undefined;
  const emphasis = new Uint8Array(length);
  for (let row = 0; row < length; row++) {
    emphasis[row] = passing?.[row] === 0 ? HIDDEN : selected?.[row] === 0 ? FADED : NORMAL;
  }
  return emphasis;
}
