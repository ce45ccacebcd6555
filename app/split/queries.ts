export const splitQueries = {};
