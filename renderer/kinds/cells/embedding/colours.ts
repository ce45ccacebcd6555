import { NO_LEVEL, TOP_LEVEL } from '../../../../app/kinds/cells/explore/shades.ts';
import { channelsOf, type Palette, type Scheme } from '../../../widgets/colours.ts';

/** Each runs steadily away from the background in lightness, so it reads without colour too. */
export const ramps: Record<Scheme, string[]> = {
  light: ['#d5dae0', '#f2ad62', '#dd513f', '#92206b', '#2d1054'],
  dark: ['#3c434c', '#7a45a8', '#d6497c', '#fb9a4b', '#fcf4b0'],
};

const GOLDEN_ANGLE = 137.508;

function hexOf(channels: number[]): string {
  return `#${channels.map((channel) => Math.round(channel).toString(16).padStart(2, '0')).join('')}`;
}

/** A colour for each code of `Levels`. */
export function levelColours({ scheme, unassigned }: Palette): string[] {
  const stops = ramps[scheme].map(channelsOf);
  return Array.from({ length: NO_LEVEL + 1 }, (_, level) => {
    if (level === NO_LEVEL) return unassigned;
    const along = (level / TOP_LEVEL) * (stops.length - 1);
    const stop = Math.min(stops.length - 2, Math.floor(along));
    return hexOf(stops[stop].map((from, i) => from + (along - stop) * (stops[stop + 1][i] - from)));
  });
}

/** The theme's series and, past its end, hues that keep neighbours in the list far apart. */
export function categoryColours({ scheme, series, dropped }: Palette, names: readonly (string | null)[]): string[] {
  return names.map((name, code) => {
    if (name === null) return dropped;
    const lightness = (scheme === 'light' ? 0.36 : 0.46) + 0.14 * (code % 3);
    return series[code] ?? fromHsl((code * GOLDEN_ANGLE + 200) % 360, 0.62, lightness);
  });
}

function fromHsl(hue: number, saturation: number, lightness: number): string {
  const reach = saturation * Math.min(lightness, 1 - lightness);
  const sectors = [0, 8, 4].map((offset) => (offset + hue / 30) % 12);
  return hexOf(sectors.map((sector) => 255 * (lightness - reach * Math.max(-1, Math.min(sector - 3, 9 - sector, 1)))));
}
