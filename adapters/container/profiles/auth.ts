import { moduleOf } from '../bindings.ts';

export const profile = moduleOf({ HasLocalAccounts: () => true });
