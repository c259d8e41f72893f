import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import { isPortalScope } from '../../domain/access/portal-roles.ts';
import type { SuperAdmins } from '../../domain/authorities/authority.ts';
import type { RequestNotice } from '../../domain/notices/mailer.ts';
import type { AccessRequest } from '../../domain/requests/access-request.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { Clock } from '../../domain/system.ts';
import type { Account } from '../../domain/users/account.ts';
import { mayEnter } from '../../domain/users/account.ts';
import type { UserRepository } from '../../domain/users/user-repository.ts';
import { audienceOf, firstCovering } from '../access/holders.ts';
import type { Postbox } from '../notices/postbox.ts';

export const MAX_TOLD_APPROVERS = 20;
const MAX_GRANTS = 200;

/** Tells both sides of a request by mail. No call waits for it. */
export class RequestNotices {
  constructor(
    private readonly policy: AccessPolicy,
    private readonly grants: GrantRepository,
    private readonly users: UserRepository,
    private readonly superAdmins: SuperAdmins,
    private readonly methods: SignInMethods,
    private readonly postbox: Postbox,
    private readonly clock: Clock,
  ) {}

  tellApprovers(request: AccessRequest): void {
    if (!this.postbox.sendsMail) return;
    this.postbox.later(async () => {
      // One place in the queue, so that requests do not crowd out other mail. A refused address stops no other.
      const failures: unknown[] = [];
      for (const account of await this.approversOf(request))
        await this.postbox
          .send(account, this.notice('accessRequested', request))
          .catch((error) => failures.push(error));
      if (failures.length > 0) throw failures[0];
    });
  }

  tellRequester(request: AccessRequest): void {
    if (!this.postbox.sendsMail) return;
    this.postbox.later(async () => {
      const account = await this.users.findByUid(request.requester.uid);
      if (account && mayEnter(account)) await this.postbox.send(account, this.notice('requestAnswered', request));
    });
  }

  private notice(kind: RequestNotice['kind'], request: AccessRequest): RequestNotice {
    const { role, scope } = request;
    if (isPortalScope(scope) || this.policy.findRole(role)?.global) return { kind, request };
    const dimensions = this.policy.definition.dimensions.map(({ name }) => name);
    return { kind, request, openDimensions: dimensions.filter((name) => !Object.hasOwn(scope, name)) };
  }

  /** Those whom a grant lets hand the role out or, if there are none, the super admins. */
  private async approversOf({ role, scope, requester }: AccessRequest): Promise<Account[]> {
    const permission = this.policy.findRole(role)?.grantedWith;
    const roles = permission ? this.policy.rolesWith(permission) : [];
    const { items: grants } = await firstCovering(this.grants, scope, roles, MAX_GRANTS, this.clock.now());
    for (const audience of [audienceOf(grants), audienceOf([], this.superAdmins)]) {
      const { items } = await this.users.among(audience, { offset: 0, limit: MAX_TOLD_APPROVERS + 1 });
      const others = items.filter((account) => account.uid !== requester.uid && this.methods.admits(account));
      if (others.length > 0) return others.slice(0, MAX_TOLD_APPROVERS);
    }
    return [];
  }
}
