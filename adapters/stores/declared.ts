// Reads the fields that a declaration names.

export const textOf = (record: object, field: string): string => Reflect.get(record, field);

export const expiryOf = (record: object): number => Reflect.get(record, 'expiresAt') ?? Infinity;

export const hasExpired = (record: object, now: number): boolean => expiryOf(record) <= now;
