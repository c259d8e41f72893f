import { conflict, type GatehouseError } from '../../domain/errors.ts';

export const sessionTaken = (): GatehouseError => conflict('This session exists already.');
