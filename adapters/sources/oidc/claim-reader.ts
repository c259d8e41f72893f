import { decodeJwt } from 'jose';
import * as client from 'openid-client';
import type { OutsideIdentity } from '../../../domain/users/outside-identity.ts';
import type { Advisor } from './advice.ts';
import {
  claimAt,
  hasGroupOverage,
  identityOf,
  isSelfChosen,
  isVerified,
  subjectOf,
  type TokenClaims,
} from './identity.ts';
import type { OidcOptions } from './options.ts';
import { explain, type Provider } from './provider.ts';

type Tokens = client.TokenEndpointResponse;

const VERIFIED = /^(\w+)_verified$/;

function claimsInside(token: string | undefined): TokenClaims {
  try {
    return decodeJwt(token ?? '');
  } catch {
    return {};
  }
}

/** The ID token's claims win. What userinfo says of verification holds only for the value that it gives itself. */
function merged(signed: TokenClaims, userinfo: TokenClaims): TokenClaims {
  const isAboutAnother = (name: string): boolean => {
    const claim = VERIFIED.exec(name)?.[1];
    return claim !== undefined && claim in signed && claim in userinfo && signed[claim] !== userinfo[claim];
  };
  return { ...Object.fromEntries(Object.entries(userinfo).filter(([name]) => !isAboutAnother(name))), ...signed };
}

/** Reads who someone is from the ID token, and from userinfo what that lacks. */
export class ClaimReader {
  private readonly userIdClaim: string;
  /** The claims that decide who someone is and what they may do. */
  private readonly decisive: readonly string[];
  /** Those of them without which nobody gets in. */
  private readonly required: readonly string[];
  /** Where each claim has been found. A provider leaves out a claim with no value, so only this tells what silence means. */
  private readonly homes = new Map<string, 'idToken' | 'userinfo'>();

  constructor(
    private readonly provider: Provider,
    private readonly options: OidcOptions,
    private readonly advisor: Advisor,
    private readonly reportOutage: (error: Error) => void,
  ) {
    const { userIdClaim, groupsClaim, allowedGroups, allowedDomains } = options;
    this.userIdClaim = userIdClaim ?? 'preferred_username';
    const ofDomain = allowedDomains.length > 0 ? ['email', 'email_verified'] : [];
    const ofName = isSelfChosen(userIdClaim) ? [`${userIdClaim}_verified`] : [];
    this.decisive = [this.userIdClaim, groupsClaim, ...ofDomain, ...ofName];
    this.required = [...ofDomain, ...(allowedGroups.length > 0 ? [groupsClaim] : [])];
  }

  async atSignIn(tokens: Tokens): Promise<OutsideIdentity> {
    const signed = await this.signedClaims(tokens);
    const { claims, failure } = await this.withUserinfo(signed, signed, tokens);
    const lacking = this.decisive.filter((name) => !this.has(claims, name));
    if (failure) this.goOnWithout(lacking, signed, failure);
    const identity = this.identityIn(claims, signed);
    if (!failure) this.advise(identity, claims, tokens);
    // An account keeps its name for good, so none is made while the name, or the word that it is verified, may be missing.
    const isUnnamed =
      failure && lacking.some((name) => [this.userIdClaim, `${this.userIdClaim}_verified`].includes(name));
    // Providers leave the claim out for someone who is in no group.
    return { ...identity, ...(isUnnamed && { userId: '' }), groups: identity.groups ?? [] };
  }

  /** What can not be read is left out, so that it stands. The earlier ID token was verified when it came. */
  async atRefresh(tokens: Tokens, earlierIdToken: string): Promise<OutsideIdentity> {
    const earlier = claimsInside(earlierIdToken);
    this.noteHomes(earlier, 'idToken');
    const signed = await this.signedClaims(tokens);
    const naming = tokens.id_token ? signed : earlier;
    const { claims, failure } = await this.withUserinfo(signed, naming, tokens);
    const home = this.homes.get(this.options.groupsClaim);
    if (failure && home === 'userinfo') throw this.provider.http.outage(`${failure} Only it has the groups.`);
    if (failure)
      this.reportOutage(this.provider.http.outage(`${failure} The session goes on with the ID token's claims.`));
    const identity = this.identityIn({ iat: Date.now() / 1000, ...claims }, naming);
    if (hasGroupOverage(claims, this.options)) this.advisor.advise('overage', identity.userId);
    // Silence means no groups only if it comes from where they would be.
    const meansNone = tokens.id_token ? !failure || home === 'idToken' : !failure && home === 'userinfo';
    return { ...identity, groups: identity.groups ?? (meansNone ? [] : undefined) };
  }

  private async signedClaims({ id_token: idToken }: Tokens): Promise<TokenClaims> {
    const claims = idToken ? (await this.provider.verify(idToken, { audience: this.options.clientId })).payload : {};
    this.noteHomes(claims, 'idToken');
    return claims;
  }

  private async withUserinfo(
    signed: TokenClaims,
    { sub }: TokenClaims,
    tokens: Tokens,
  ): Promise<{ claims: TokenClaims; failure?: string }> {
    const { config, metadata } = await this.provider.current();
    const isWhole = [...this.decisive, this.options.nameClaim, 'email'].every((name) => this.has(signed, name));
    if (isWhole || !metadata.userinfo_endpoint) return { claims: signed };
    try {
      const userinfo = await client.fetchUserInfo(config, tokens.access_token, String(sub));
      this.noteHomes(userinfo, 'userinfo');
      return { claims: merged(signed, userinfo) };
    } catch (error) {
      // A challenge here is about the access token, and not about Gatehouse's secret.
      const why = error instanceof client.WWWAuthenticateChallengeError ? `it answers ${error.status}` : explain(error);
      return { claims: signed, failure: `Userinfo failed: ${why.replace(/\.$/, '')}.` };
    }
  }

  /** Rejects with UNAVAILABLE if userinfo may have held a claim that matters. */
  private goOnWithout(lacking: readonly string[], signed: TokenClaims, failure: string): void {
    const isBare = [...this.decisive, this.options.nameClaim, 'email'].every((name) => !this.has(signed, name));
    const needed = lacking.filter((name) => {
      const home = this.homes.get(name);
      return home ? home === 'userinfo' : isBare || this.required.includes(name);
    });
    const { http } = this.provider;
    if (needed.length > 0)
      throw http.outage(`${failure} The ID token alone will not do, since it lacks ${needed.join(', ')}.`);
    this.reportOutage(http.outage(`${failure} The sign-in goes on with the ID token's claims.`));
  }

  private identityIn(claims: TokenClaims, naming: TokenClaims): OutsideIdentity {
    const subject = subjectOf(naming, this.options);
    if (subject) return identityOf(subject, claims, this.options);
    throw this.provider.http.outage(
      `The ID token has no claim ${this.options.subjectClaim}. Check GATEHOUSE_OIDC_SUBJECT_CLAIM.`,
    );
  }

  private advise({ userId, groups }: OutsideIdentity, claims: TokenClaims, tokens: Tokens): void {
    const { groupsClaim, allowedGroups, allowedDomains } = this.options;
    if (hasGroupOverage(claims, this.options)) this.advisor.advise('overage', userId);
    else if (!groups && !this.homes.has(groupsClaim)) {
      if (this.has(claimsInside(tokens.access_token), groupsClaim)) this.advisor.advise('accessTokenOnly', userId);
      else if (allowedGroups.length > 0 || groupsClaim !== 'groups') this.advisor.advise('noGroups', userId);
    }
    if (allowedDomains.length > 0 && !this.has(claims, 'email_verified')) this.advisor.advise('noVerification', userId);
    if (!tokens.refresh_token) this.advisor.advise('noRefreshToken', userId);
  }

  private has(claims: TokenClaims, name: string): boolean {
    if (name === 'email_verified') return isVerified(claims, 'email') !== undefined;
    return (
      claimAt(claims, name) != null || (name === this.options.groupsClaim && hasGroupOverage(claims, this.options))
    );
  }

  private noteHomes(claims: TokenClaims, home: 'idToken' | 'userinfo'): void {
    for (const name of this.decisive) {
      if (this.has(claims, name) && this.homes.get(name) !== 'idToken') this.homes.set(name, home);
    }
  }
}
