export const pileupOptions = {};
