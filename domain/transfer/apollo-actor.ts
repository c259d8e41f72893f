import type { SystemActor } from '../users/user-fields.ts';

/** In whose name the import and the sync write. */
export const IMPORTED_BY: SystemActor = '(apollo)';
