import type { Assignment } from '../../../app/dataset/assignment.ts';
import { FLAG } from '../../../app/formats/sam/flags.ts';
import type { PileReads } from '../../../app/kinds/genomeView/pileup.ts';
import { channelsOf, type Palette, splitColour, splitColours } from '../../widgets/colours.ts';

export const colourings = { split: 'By split', strand: 'By strand', mapq: 'By MAPQ' } as const;

export type Colouring = keyof typeof colourings;

/** IGV's hues. */
const BASE_COLOURS: Record<string, Record<string, string>> = {
  light: { A: '#0a8a26', C: '#1238e0', G: '#b86400', T: '#e00f0f' },
  dark: { A: '#4ade6a', C: '#74b4ff', G: '#ffb640', T: '#ff6b6b' },
};

export function baseColour(palette: Palette, letter: string): string {
  return BASE_COLOURS[palette.scheme][letter] ?? palette.dimmed;
}

export function insertionColour(palette: Palette): string {
  return palette.scheme === 'light' ? '#7a1fd6' : '#c79bff';
}

/** A paler form of a colour, on which the colours of bases stand out. */
export function tint(palette: Palette, colour: string, strength = 0.5): string {
  const behind = channelsOf(palette.background);
  return `rgb(${channelsOf(colour).map((channel, i) => Math.round(behind[i] + strength * (channel - behind[i])))})`;
}

const MAPQ_STEPS = [
  { from: 0, name: 'MAPQ 0', strength: 0.12 },
  { from: 1, name: '1 to 19', strength: 0.28 },
  { from: 20, name: '20 to 39', strength: 0.46 },
  { from: 40, name: '40 or more', strength: 0.7 },
];

export type Legend = { name: string; colour: string }[];

/** The colour of each read, and what the colours stand for. */
export function readColours(
  colouring: Colouring,
  palette: Palette,
  split: Assignment | undefined,
): { legend: Legend; colourOf(reads: PileReads, read: number): string } {
  if (colouring === 'strand') {
    const legend = ['forward', 'reverse'].map((name, i) => ({
      name,
      colour: tint(palette, palette.series[i ? 6 : 2]),
    }));
    return { legend, colourOf: ({ flag }, read) => legend[flag[read] & FLAG.reverse ? 1 : 0].colour };
  }
  if (colouring === 'mapq') {
    const legend = MAPQ_STEPS.map(({ name, strength }) => ({ name, colour: tint(palette, palette.dimmed, strength) }));
    const byMapq = Array.from(
      { length: 256 },
      (_, mapq) => legend[MAPQ_STEPS.filter(({ from }) => from <= mapq).length - 1],
    );
    return { legend, colourOf: ({ mapq }, read) => byMapq[mapq[read]].colour };
  }
  const names = split ? [...split.names, 'dropped'] : [];
  const colours = splitColours(palette, split?.names).map((colour) => tint(palette, colour));
  return {
    legend: names.map((name) => ({ name, colour: tint(palette, splitColour(palette, name)) })),
    colourOf: ({ record }, read) => colours[split?.split[record[read]] ?? 0],
  };
}
