export const cellQueries = {};
