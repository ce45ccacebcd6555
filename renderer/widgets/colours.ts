import { useComputedColorScheme } from '@mantine/core';
import { type Assignment, DROPPED } from '../../app/dataset/assignment.ts';

export type Scheme = 'light' | 'dark';

/** Hex colours, for CSS, SVG and canvas alike. */
export interface Palette {
  scheme: Scheme;
  train: string;
  valid: string;
  test: string;
  dropped: string;
  /** A record whose split is not known yet. */
  unassigned: string;
  /** For folds and categories. */
  series: string[];
  selection: string;
  background: string;
  text: string;
  dimmed: string;
  line: string;
}

// Blue, yellow and red differ in lightness as well as hue, so every common colour blindness keeps them apart. The
// series follows Okabe and Ito's hues.
export const palettes: Record<Scheme, Palette> = {
  light: {
    scheme: 'light',
    train: '#2f6fb7',
    valid: '#e3a723',
    test: '#c8465f',
    dropped: '#b9bfc7',
    unassigned: '#8793a1',
    series: ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#6f4c9b', '#b5a800', '#3b4148'],
    selection: '#0b7285',
    background: '#ffffff',
    text: '#1c2127',
    dimmed: '#59626d',
    line: '#dde1e6',
  },
  dark: {
    scheme: 'dark',
    train: '#5b9be0',
    valid: '#f0c04e',
    test: '#e8657d',
    dropped: '#565d66',
    unassigned: '#7d8896',
    series: ['#3d94d6', '#f0b030', '#26b98e', '#dc8fba', '#94d3f7', '#ee7733', '#a588d4', '#f0e442', '#d5d9de'],
    selection: '#3bc9db',
    background: '#16191d',
    text: '#dde1e6',
    dimmed: '#9aa3ae',
    line: '#30353c',
  },
};

export function usePalette(): Palette {
  return palettes[useComputedColorScheme('light', { getInitialValueInEffect: false })];
}

/** The colour of `train`, `valid`, `test`, `dropped` or `foldN`. */
export function splitColour(palette: Palette, name: string | undefined): string {
  if (name === 'train' || name === 'valid' || name === 'test' || name === 'dropped') return palette[name];
  return name?.startsWith('fold') ? palette.series[Number(name.slice(4)) % palette.series.length] : palette.unassigned;
}

/** A colour for each of the 256 values that `Assignment.split` can hold. */
export function splitColours(palette: Palette, names: readonly string[] = []): string[] {
  return Array.from({ length: DROPPED + 1 }, (_, part) =>
    splitColour(palette, part === DROPPED ? 'dropped' : names[part]),
  );
}

export function splitNameOf(assignment: Assignment | undefined, record: number): string | undefined {
  const part = assignment?.split[record];
  return part === undefined ? undefined : (assignment?.names[part] ?? 'dropped');
}

/** Red, green and blue from 0 to 255. */
export function channelsOf(hex: string): [number, number, number] {
  const value = parseInt(hex.slice(1), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}
