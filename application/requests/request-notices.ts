import { ENTRY_ROLE, PORTAL } from '../../domain/access/portal-roles.ts';
import { principalOfAccount } from '../../domain/access/principal.ts';
import { isRefusal } from '../../domain/errors.ts';
import { batchesOf } from '../../domain/lists.ts';
import { type MailWriter, mailDraft, recipientOf } from '../../domain/notices/mail.ts';
import type { Recipient, RequestNotice } from '../../domain/notices/mailer.ts';
import type { Message } from '../../domain/outbox/message.ts';
import { MAX_PAGE_SIZE } from '../../domain/paging.ts';
import { entranceFor } from '../../domain/portals/entrance.ts';
import { type AccessRequest, type RequestStage, statusOf } from '../../domain/requests/access-request.ts';
import { type Account, isUnclaimed } from '../../domain/users/account.ts';
import { audienceOf, firstCovering } from '../access/holders.ts';
import type { Needs } from '../needs.ts';
import type { ApprovedGrants } from './approved-grants.ts';

export const MAX_TOLD_APPROVERS = 20;
const MAX_GRANTS = 200;

interface Content {
  readonly writer: 'requestNotices';
  readonly requestId: string;
  /** The one that it tells of. */
  readonly stage: RequestStage;
  /** Who is told. */
  readonly uid: string;
}

type Write = () => Promise<boolean>;

const kindOf = (stage: RequestStage): RequestNotice['kind'] =>
  stage === 'pending' ? 'accessRequested' : 'requestAnswered';

interface Deps
  extends Needs<'policyFinder' | 'grants' | 'users' | 'requests' | 'superAdmins' | 'accountStatusCheck' | 'clock'>,
    Needs<'mailer' | 'outbox' | 'guard' | 'selfGrants' | 'portalFinder'> {
  approvedGrants: ApprovedGrants;
}

/** Tells both sides of a request by mail. Each `write` stores the request in the stage that it is given in. */
export class RequestNotices implements MailWriter<Content> {
  constructor(private readonly deps: Deps) {}

  async tellApprovers(request: AccessRequest, write: Write): Promise<boolean> {
    return this.tell(this.deps.mailer ? await this.approversOf(request) : [], request, write);
  }

  async tellRequester(request: AccessRequest, write: Write): Promise<boolean> {
    const account = this.deps.mailer && (await this.deps.users.findByUid(request.requester.uid));
    return this.tell(account && this.canBeTold(account) ? [account] : [], request, write);
  }

  async recipientOf({ content: { requestId, stage, uid } }: Message<Content>): Promise<Recipient | null> {
    const [request, account] = [await this.deps.requests.findById(requestId), await this.deps.users.findByUid(uid)];
    if (request?.stage !== stage || !account?.email || !this.canBeTold(account)) return null;
    const canAct = stage !== 'pending' || ((await this.isOpen(request)) && (await this.mayApprove(account, request)));
    return canAct ? recipientOf(account, account.email) : null;
  }

  async noticeOf({ content: { requestId, stage } }: Message<Content>): Promise<RequestNotice | null> {
    const [request, kind] = [await this.deps.requests.findById(requestId), kindOf(stage)];
    if (!request) return null;
    const { role, scope, outcome } = request;
    if (role === ENTRY_ROLE && scope[PORTAL] !== undefined) {
      const entrance = outcome?.grantedUntil && entranceFor(await this.deps.portalFinder.find(scope[PORTAL]), scope);
      return { kind, request, ...(entrance ? { entrance } : {}) };
    }
    const policy = await this.deps.policyFinder.forGrants([request]);
    if (policy.findRole(role)?.global) return { kind, request };
    const { dimensions = [] } = (scope[PORTAL] === undefined ? policy : policy.portalPolicyOf(scope))?.definition ?? {};
    const openDimensions = dimensions.map(({ name }) => name).filter((name) => !Object.hasOwn(scope, name));
    return { kind, request: policy.named(request), openDimensions };
  }

  private tell(accounts: readonly Account[], { id: requestId, stage }: AccessRequest, write: Write): Promise<boolean> {
    const drafts = accounts.map(({ uid, email }) =>
      mailDraft<Content>('notices', kindOf(stage), email ?? '', { writer: 'requestNotices', requestId, stage, uid }),
    );
    return this.deps.outbox.addAhead(drafts, write);
  }

  /** Those whom a grant lets hand the role out or, if none of them can be told, the super admins. */
  private async approversOf(request: AccessRequest): Promise<Account[]> {
    const { scope, requester } = request;
    const roles = (await this.deps.policyFinder.forGrants([request])).rolesThatGrant(request);
    const { items: grants } = await firstCovering(this.deps.grants, scope, roles, MAX_GRANTS, this.deps.clock.now());
    for (const audience of [audienceOf(grants), audienceOf([], this.deps.superAdmins)]) {
      const { items } = await this.deps.users.among(audience, { offset: 0, limit: MAX_PAGE_SIZE });
      const others = items.filter((account) => account.uid !== requester.uid && this.canBeTold(account));
      // A batch's decisions share their queries.
      for (const batch of batchesOf(others, MAX_TOLD_APPROVERS)) {
        const answers = await Promise.all(batch.map((account) => this.mayApprove(account, request)));
        if (answers.includes(true)) return batch.filter((_, i) => answers[i]);
      }
    }
    return [];
  }

  /** Someone who has yet to join can not sign in, and their address may be a mistake. */
  private canBeTold(account: Account): boolean {
    return !!account.email && !isUnclaimed(account) && this.deps.accountStatusCheck.isStillHere(account);
  }

  private async isOpen(request: AccessRequest): Promise<boolean> {
    if (statusOf(request, this.deps.clock.now()) !== 'pending') return false;
    return !(await this.deps.approvedGrants.obstacleTo(request));
  }

  private async mayApprove(account: Account, request: AccessRequest): Promise<boolean> {
    const principal = principalOfAccount(account, this.deps.superAdmins);
    try {
      await this.deps.guard.requireMayGrant(principal, request);
      await this.deps.selfGrants.requireMayApprove(request, principal);
      return true;
    } catch (error) {
      if (isRefusal(error)) return false;
      throw error;
    }
  }
}
