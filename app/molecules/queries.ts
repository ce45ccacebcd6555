export const moleculeQueries = {};
