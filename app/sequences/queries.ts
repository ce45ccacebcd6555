export const sequenceQueries = {};
