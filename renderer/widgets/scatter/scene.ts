import type { Projection } from './camera.ts';

/** The values of `emphasis`. */
export const HIDDEN = 0;
export const FADED = 1;
export const NORMAL = 2;

/** How much of its colour a faded point keeps. The rest is the scene's `faint`. */
export const FADED_STRENGTH = 0.16;

export interface Colouring {
  /** For each point an index into `palette`. */
  codes: Uint8Array | Uint16Array;
  /** Colours as #rrggbb. */
  palette: readonly string[];
}

export interface Points {
  /** x and y of each point in turn. A point with NaN is not drawn. */
  positions: Float32Array;
  /** HIDDEN, FADED or NORMAL for each point. Faded points lie behind the others. */
  emphasis?: Uint8Array;
}

/** All that one picture shows. Its arrays are never changed in place, so a painter may compare them by identity. */
export interface Scene extends Points, Colouring {
  projection: Projection;
  /** In CSS pixels. */
  diameter: number;
  background: string;
  faint: string;
}

/**
 * Points overlap in an order that is scrambled but fixed. In the file's order, whichever sample came last would hide
 * the others.
 */
export interface Painter {
  backend: 'webgl' | 'canvas';
  /** The canvas may have more pixels than the projection. */
  paint(scene: Scene): void;
  close(): void;
}

/** Multiplying a point's index by this spreads neighbours evenly over 32 bits (Fibonacci hashing). */
export const SCRAMBLER = 0x9e3779b1;
