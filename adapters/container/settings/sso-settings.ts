export const oidcSettings = {};

export const casSettings = {};
