import { moduleOf } from '../wiring.ts';

export const profile = moduleOf({ hasLocalAccounts: () => true });
