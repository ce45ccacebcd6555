export const studioQueries = {};

export const studioActions = {};
