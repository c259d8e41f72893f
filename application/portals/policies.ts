import { ENTRY_ROLE, portalScope } from '../../domain/access/portal-roles.ts';
import { refusal } from '../../domain/errors.ts';
import type { Caller } from '../../domain/sessions/caller.ts';
import { callerOf } from '../use-case/call.ts';
import type { Guard } from '../use-case/guard.ts';
import { inPersonIfStrict, notNarrowed } from '../use-case/policies.ts';
import type { PermissionPolicy } from '../use-case/use-case.ts';

/** Its owners, and whoever may ask what other people may do. */
export async function requireMayReview(caller: Caller, portal: string, guard: Guard): Promise<void> {
  if ((await guard.ownsPortal(caller, portalScope(portal.trim()))) || (await guard.hasDuty(caller, 'checkAccess')))
    return;
  throw refusal('mayNotReviewPortal', { portal });
}

/** Its owners, and super admins. */
export function requireMayAdmit(caller: Caller, portal: string, guard: Guard): Promise<void> {
  return guard.requireMayGrant(caller, { role: ENTRY_ROLE, scope: portalScope(portal.trim()) });
}

/** Its owners, in person if strict. A service with the duty `configure` has no other way than its token. */
export const canChangeSecrets: PermissionPolicy<{ readonly portal: string }> = async (input, call, guard) => {
  const caller = callerOf(call);
  if (caller.token?.owner.kind === 'service' && (await guard.hasDuty(caller, 'configure'))) return;
  await notNarrowed(input, call, guard);
  await requireMayAdmit(caller, input.portal, guard);
  await inPersonIfStrict(input, call, guard);
};
