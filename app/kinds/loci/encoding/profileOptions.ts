export const profileOptions = {};
