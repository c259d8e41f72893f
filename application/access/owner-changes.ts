import type { Grant } from '../../domain/access/grant.ts';
import { OWNER_ROLE, PORTAL } from '../../domain/access/portal-roles.ts';
import type { PortalRepository } from '../../domain/portals/portal-repository.ts';
import { untilUncontested } from '../support/retry.ts';

/**
 * For a write of one grant. If that makes or unmakes an owner, the portal's version rises: before the write, which a
 * crash may follow, and again after it, for whoever has read the owners meanwhile.
 */
export async function raisingPortalVersion<T>(
  portals: PortalRepository,
  { role, scope }: Pick<Grant, 'role' | 'scope'>,
  write: () => Promise<T>,
): Promise<T> {
  if (role !== OWNER_ROLE) return write();
  const raise = async (): Promise<true | null> => {
    const portal = await portals.findByName(scope[PORTAL] ?? '');
    return !portal || (await portals.update({ ...portal, version: portal.version + 1 })) || null;
  };
  await untilUncontested(raise);
  const result = await write();
  await untilUncontested(raise);
  return result;
}
