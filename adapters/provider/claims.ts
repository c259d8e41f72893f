import type { ClientIdentity, SignInView } from '../../application/provider/client-identities.ts';
import type { SecondFactor } from '../../domain/users/factors.ts';

/** Any of them may be asked for. The claims are the same for all, since these are the company's own portals. */
export const SCOPES = ['openid', 'profile', 'email', 'groups', 'offline_access'];
/** Not `email_verified`: Gatehouse does not know that anyone has proved their address. */
export const CLAIMS = ['sub', 'preferred_username', 'name', 'email', 'groups', 'areas', 'auth_time', 'amr'];

export const inSeconds = (ms: number): number => Math.floor(ms / 1000);

/** In the words of RFC 8176. */
const FACTOR_METHODS: Readonly<Record<SecondFactor, readonly string[]>> = {
  authenticator: ['otp', 'mfa'],
  recoveryCode: ['otp', 'mfa'],
  passkey: ['hwk', 'mfa'],
  provider: ['mfa'],
};

export function amrOf({ isFederated, isPasswordless, secondFactor }: SignInView): string[] {
  return [
    ...(isPasswordless ? [] : [isFederated ? 'fed' : 'pwd']),
    ...(secondFactor ? FACTOR_METHODS[secondFactor] : []),
  ];
}

export function claimsOf(identity: ClientIdentity): { readonly sub: string; readonly [claim: string]: unknown } {
  const { subject, user, areas, authenticatedAt } = identity;
  return {
    sub: subject,
    preferred_username: user.userId,
    name: user.name,
    ...(user.email && { email: user.email }),
    groups: user.groups,
    areas,
    auth_time: inSeconds(authenticatedAt),
    amr: amrOf(identity),
  };
}
