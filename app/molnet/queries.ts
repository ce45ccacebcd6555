export const molnetActions = {};
