export const ldapSettings = {};
