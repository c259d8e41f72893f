import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Grant } from '../../domain/access/grant.ts';
import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import type { Decision, PermissionValidator } from '../../domain/access/permission-validator.ts';
import { type Principal, principalOfAccount } from '../../domain/access/principal.ts';
import type { Question } from '../../domain/access/question.ts';
import { ROLE_SUPER_ADMIN, type SuperAdmins } from '../../domain/authorities/authority.ts';
import { EVERYONE, isImplicitGroup } from '../../domain/groups/group.ts';
import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import type { SignInMethods } from '../../domain/sources/sign-in-methods.ts';
import type { Clock } from '../../domain/system.ts';
import { compareText } from '../../domain/text.ts';
import type { Audience, UserRepository } from '../../domain/users/user-repository.ts';
import type { UseCase } from '../use-case.ts';
import type { User, UserDirectory } from '../users/user-directory.ts';
import type { RawQuestion } from './check-access.ts';
import { canReviewScope } from './policies.ts';
import type { PrincipalResolver } from './principal-resolver.ts';

type Input = RawQuestion & PageRequest;

export interface AllowedUser {
  readonly user: User;
  readonly decision: Decision;
}

export interface AllowedService {
  readonly name: string;
  readonly decision: Decision;
}

export interface Allowed extends Page<AllowedUser> {
  readonly services: readonly AllowedService[];
}

/** Everyone with an account who would be allowed, with groups expanded as they were last reported. */
export class WhoCan implements UseCase<Input, Allowed> {
  readonly policy = canReviewScope;

  constructor(
    private readonly accessPolicy: AccessPolicy,
    private readonly validator: PermissionValidator,
    private readonly principals: PrincipalResolver,
    private readonly grants: GrantRepository,
    private readonly users: UserRepository,
    private readonly directory: UserDirectory,
    private readonly superAdmins: SuperAdmins,
    private readonly methods: SignInMethods,
    private readonly clock: Clock,
  ) {}

  async run(input: Input): Promise<Allowed> {
    const page = checkPage(input);
    const question = this.accessPolicy.question(input);
    const covering = await this.grants.findCovering(question.on, this.clock.now());
    const grants = covering.filter((grant) => this.accessPolicy.roleIncludes(grant.role, question.permission));
    const { items, hasMore } = await this.users.among(this.audienceOf(grants), page);
    const accounts = items.filter((account) => this.methods.isInAllowedGroup(account));
    const names = new Set(grants.flatMap(({ subject }) => (subject.kind === 'service' ? subject.name : [])));
    const users = await this.allowedAmong(accounts, question, async (it) => principalOfAccount(it, this.superAdmins));
    const services = await this.allowedAmong([...names].sort(compareText), question, (it) =>
      this.principals.ofService(it),
    );
    return {
      items: users.map(([account, decision]) => ({ user: this.directory.view(account), decision })),
      hasMore,
      services: services.map(([name, decision]) => ({ name, decision })),
    };
  }

  /** The grants only suggest candidates. Each is put to the validator, so the list cannot disagree with a check. */
  private async allowedAmong<T>(
    candidates: readonly T[],
    question: Question,
    principalOf: (candidate: T) => Promise<Principal>,
  ): Promise<[T, Decision][]> {
    const principals = await Promise.all(candidates.map(principalOf));
    const decisions = await Promise.all(principals.map((principal) => this.validator.decide(principal, [question])));
    return candidates.flatMap((candidate, i): [T, Decision][] => {
      const decision = decisions[i]?.[0];
      return decision?.allowed ? [[candidate, decision]] : [];
    });
  }

  private audienceOf(grants: readonly Grant[]): Audience {
    const subjects = grants.map((grant) => grant.subject);
    const groups = subjects.filter((subject) => subject.kind === 'group');
    return {
      everyone: groups.some((group) => group.uid === EVERYONE),
      uids: subjects.filter((subject) => subject.kind === 'user').map((user) => user.uid),
      userIds: this.superAdmins.userIds,
      authorities: [ROLE_SUPER_ADMIN],
      groupUids: groups.filter((group) => !isImplicitGroup(group.name)).map((group) => group.uid),
      outsideGroups: groups.filter((group) => isImplicitGroup(group.name)).map((group) => group.name),
    };
  }
}
