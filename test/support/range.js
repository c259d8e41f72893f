export const range = (length, create) => Array.from({ length }, (_, i) => create(i));
