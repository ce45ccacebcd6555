// How many tracks the view draws. This module is pure, so that the window can import it.

export const MOST_TRACKS = 40;

/** Of those, the BAM and CRAM files whose reads are drawn. */
export const MOST_PILED = 8;
