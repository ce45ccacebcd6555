export const locusQueries = {};
