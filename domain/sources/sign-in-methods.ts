import { refusal } from '../errors.ts';
import type { Session } from '../sessions/session.ts';
import { fold } from '../text.ts';
import { type Account, LOCAL_SOURCE } from '../users/account.ts';
import type { IdentitySource } from './identity-source.ts';

type Admittee = Pick<Account, 'source' | 'outsideGroups' | 'email' | 'emailVerified'>;

/** How people get in, as the profiles chose. */
export class SignInMethods {
  constructor(
    /** The `default` profile: nobody signs in, and there are no accounts. */
    readonly isOpen: boolean,
    readonly hasLocalAccounts: boolean,
    readonly sources: readonly IdentitySource[],
  ) {}

  get takesPasswords(): boolean {
    return this.hasLocalAccounts || this.sources.some((source) => source.verifyPassword);
  }

  requireAccounts(): void {
    if (this.isOpen) throw refusal('noAccounts');
  }

  source(name: string): IdentitySource | undefined {
    return this.sources.find((source) => source.name === name);
  }

  /** Gatehouse keeps the factors of those whose password it is given. Anyone else's are their provider's concern. */
  keepsFactorsOf(name: string): boolean {
    return name === LOCAL_SOURCE || this.source(name)?.verifyPassword !== undefined;
  }

  /** Whether a session's use would bring to light that its person has left. */
  canRecheck({ source: name, sourceData }: Pick<Session, 'source' | 'sourceData'>): boolean {
    const { recheck, redirect } = this.source(name) ?? {};
    if (name === LOCAL_SOURCE || recheck) return true;
    return Boolean(sourceData && redirect?.refresh && redirect.isRefreshDue && redirect.canRefresh?.(sourceData));
  }

  /** False once the profile that owned an account has been switched off. */
  offers(name: string): boolean {
    return name === LOCAL_SOURCE ? this.hasLocalAccounts : this.source(name) !== undefined;
  }

  /** Whether the person is within the limits that their source puts on who may enter. */
  admits(person: Admittee): boolean {
    return this.isInAllowedGroup(person) && this.isInAllowedDomain(person);
  }

  /** As `admits`, and also true of an account that waits for its source's first word, which may let its person in. */
  mayAdmit(account: Admittee & Pick<Account, 'subjectId'>): boolean {
    return account.subjectId === null || this.admits(account);
  }

  isInAllowedDomain({ source, email, emailVerified }: Admittee): boolean {
    const allowed = this.source(source)?.allowedDomains ?? [];
    if (allowed.length === 0) return true;
    // Only ASCII is read, since other letters can turn into it in lower case.
    const domain = /^[^@]+@([A-Za-z\d.-]+)$/.exec(email ?? '')?.[1];
    return emailVerified === true && allowed.includes(domain?.toLowerCase() ?? '');
  }

  private isInAllowedGroup({ source, outsideGroups }: Admittee): boolean {
    const allowed = this.source(source)?.allowedGroups ?? [];
    if (allowed.length === 0) return true;
    const held = new Set(outsideGroups.map(fold));
    return allowed.some((name) => held.has(fold(`${source}:${name}`)));
  }
}
