export const bundleQueries = {};

export const bundleActions = {};
