export const locusSplitOptions = {};
