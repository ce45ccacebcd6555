/** A launcher that sets this variable gets the same word on standard output once the window is up. */
export const WINDOW_OPENED = 'ALIQUOT_WINDOW_OPENED';
