// What the company has let slip, so that the overview has something to show.
import { type Call, trustedCall } from '../../../application/use-case/call.ts';
import type { UseCases } from '../../../application/use-cases.ts';
import { DAY_MS } from '../../../domain/durations.ts';
import { ROLE_SUPER_ADMIN } from '../../../domain/users/authority.ts';

const [CONTRACTOR, INTERN] = ['rui.costa', 'sam.intern'];

/** It runs months before the rest of the company's history. */
export async function leaveLooseEnds(
  useCases: UseCases,
  password: string,
  as: (username: string) => Promise<Call>,
): Promise<void> {
  const shell = trustedCall('(shell)');
  await useCases.saveUser({ userId: INTERN, name: 'Sam, the summer intern', password }, shell);
  await useCases.grantRole({ to: { user: INTERN }, role: 'Viewer', on: { app: 'coupons' } }, shell);

  await useCases.saveUser({ userId: CONTRACTOR, name: 'Rui Costa', password }, shell);
  const authority = { userId: CONTRACTOR, authority: ROLE_SUPER_ADMIN };
  await useCases.grantAuthority(authority, shell);
  const contractor = await as(CONTRACTOR);
  await useCases.registerResource({ scope: { app: 'coupons' } }, contractor);
  await useCases.createGroup({ name: 'coupons-team', manager: CONTRACTOR }, contractor);
  const service = 'coupon-mailer';
  await useCases.createService({ name: service, description: 'Sends the weekly coupons' }, contractor);
  await useCases.createToken({ name: 'production', service, expiresAt: Date.now() + 100 * DAY_MS }, contractor);
  await useCases.revokeAuthority(authority, shell);
  await useCases.offboardUser({ userId: CONTRACTOR, note: 'The contract has ended' }, shell);
}
