// Everyone with an account who would be allowed, with groups expanded as they were last reported.
import type { AccessPolicy } from '../../domain/access/access-policy.ts';
import type { Decision } from '../../domain/access/permission-validator.ts';
import { principalOfAccount } from '../../domain/access/principal.ts';
import { isForPortalPolicy, type Question } from '../../domain/access/question.ts';
import { covers, type Scope } from '../../domain/access/scope.ts';
import { type Page, type PageRequest, toPage } from '../../domain/paging.ts';
import { serviceSubject, userSubject } from '../../domain/subject.ts';
import type { Scheduler } from '../../domain/system.ts';
import { compareText, fold } from '../../domain/text.ts';
import type { Account } from '../../domain/users/account.ts';
import { SERVICE_PREFIX } from '../../domain/users/user-fields.ts';
import { isAdmitted } from '../history/rules.ts';
import { type Holding, Holdings } from './holdings.ts';
import type { Held, Moment } from './moments/moment.ts';
import { widestParts } from './parts.ts';

export interface Part {
  readonly scope: Scope;
  readonly decision: Decision;
}

export interface Allowance {
  /** For someone who may do it only in parts, that of the first. */
  readonly decision: Decision;
  /** Empty for someone who may do it in all of the scope. */
  readonly parts: readonly Part[];
}

export interface AllowedService extends Allowance {
  readonly name: string;
}

export interface AllowedPerson extends Allowance, Pick<Holding, 'account' | 'principal'> {}

interface Search {
  readonly question: Question;
  /** Of the people. */
  readonly page: PageRequest;
  /** Also those who may do it in only a part of the scope. */
  readonly partly?: boolean | undefined;
}

/** Someone whom the grants suggest, with those of the grants that may give them a part. */
type Candidate = Pick<Holding, 'principal' | 'grants'> & Partial<Pick<Holding, 'account'>>;

interface Candidates {
  readonly people: Page<Holding>;
  readonly services: readonly Candidate[];
}

/** Beyond one for each person on the page: for groups, services, and people who hold several. */
const SPARE_GRANTS = 50;

export async function allowedIn(
  moment: Moment,
  policy: AccessPolicy,
  { question, page, partly }: Search,
  scheduler: Scheduler,
): Promise<{ people: Page<AllowedPerson>; services: AllowedService[] }> {
  const candidates = await (partly
    ? inAnyPart(moment, question, page, scheduler)
    : inAll(moment, policy, question, page, scheduler));
  const people = await allowedAmong(candidates.people.items, question, moment);
  const services = await allowedAmong(candidates.services, question, moment);
  return {
    people: {
      items: people.map(([{ account, principal }, allowance]) => ({ account, principal, ...allowance })),
      hasMore: candidates.people.hasMore,
    },
    services: services.map(([{ principal }, allowance]) => ({
      name: principal.userId.slice(SERVICE_PREFIX.length),
      ...allowance,
    })),
  };
}

async function inAll(
  moment: Moment,
  policy: AccessPolicy,
  question: Question,
  page: PageRequest,
  scheduler: Scheduler,
): Promise<Candidates> {
  const { grants, accounts } = await suggested(moment, policy, question, page);
  const names = [...new Set(grants.flatMap(({ subject }) => (subject.kind === 'service' ? subject.name : [])))];
  const people = await scheduler.map(accounts.items, (account) =>
    isAdmitted(account, moment)
      ? { account, principal: principalOfAccount(account, moment.superAdmins), grants: [], policy }
      : [],
  );
  const services = await Promise.all(names.sort(compareText).map((name) => moment.people.ofService(name)));
  return {
    people: { items: people.flat(), hasMore: accounts.hasMore },
    services: services.map((principal) => ({ principal, grants: [] })),
  };
}

async function inAnyPart(
  moment: Moment,
  question: Question,
  page: PageRequest,
  scheduler: Scheduler,
): Promise<Candidates> {
  const holdings = await Holdings.of(
    moment,
    question.on,
    ({ role }) =>
      question.portalPolicy?.gives(role, question.permission, true) ??
      moment.policy.roleIncludes(role, question.permission),
    scheduler,
  );
  const people: Holding[] = [];
  let position = 0;
  for await (const holding of holdings.ofPeople('', page.limit + 1)) {
    if (question.portalPolicy && holding.grants.length === 0) continue;
    if (position++ >= page.offset && people.push(holding) > page.limit) break;
  }
  return { people: toPage(people, page.limit), services: await holdings.ofServices() };
}

/** The page of those whom the grants suggest, from no more of the grants than it takes to be sure of it. */
async function suggested(
  moment: Moment,
  policy: AccessPolicy,
  question: Question,
  page: PageRequest,
): Promise<{ grants: readonly Held[]; accounts: Page<Account> }> {
  const [roles, owners] = [policy.rolesWith(question), await ownersIn(question, moment)];
  for (let limit = page.offset + page.limit + SPARE_GRANTS; ; limit *= 4) {
    const { items: grants, hasMore } = await moment.grants.covering(question.on, roles, limit);
    const { items } = await moment.people.among(
      [...owners, ...grants],
      { ...page, limit: page.limit + 1 },
      isForPortalPolicy(question),
    );
    const [lastRead, next] = [grants.at(-1)?.subject, items[page.limit]];
    // The grants that were not read are all of users who come after this one.
    const isSure = next && lastRead?.kind === 'user' && compareText(fold(next.userId), fold(lastRead.name)) <= 0;
    if (!hasMore || isSure) return { grants: [...owners, ...grants], accounts: toPage(items, page.limit) };
  }
}

/** Whoever the question names as the owner, if they are allowed. */
async function ownersIn(question: Question, { people, validator, superAdmins }: Moment): Promise<Held[]> {
  const { owner, portalPolicy } = question;
  if (owner === undefined || !portalPolicy) return [];
  const isByEmail = portalPolicy.definition.owner?.is === 'email';
  if (!isByEmail && fold(owner).startsWith(SERVICE_PREFIX)) {
    const { userId, isActive } = await people.ofService(owner.slice(SERVICE_PREFIX.length));
    return isActive ? [{ subject: serviceSubject({ uid: '', name: userId.slice(SERVICE_PREFIX.length) }) }] : [];
  }
  const [account] = await (isByEmail ? people.withEmails([owner]) : people.withUserIds([owner]));
  const [decision] = account ? await validator.decide(principalOfAccount(account, superAdmins), [question]) : [];
  return account && decision?.allowed ? [{ subject: userSubject(account) }] : [];
}

const ownerNameOf = ({ principal, account }: Candidate, { portalPolicy }: Question): string | null =>
  portalPolicy?.definition.owner?.is === 'email' ? (account?.email ?? null) : principal.userId;

/** The parts in which a grant gives the permission only on what the candidate owns. Each names them as the owner. */
function ownedParts(candidate: Candidate, question: Question): [Scope, Question][] {
  const { grants } = candidate;
  const { permission, on, owner: named, portalPolicy } = question;
  const rule = portalPolicy?.definition.owner;
  const owner = ownerNameOf(candidate, question);
  if (!portalPolicy || !rule || !owner || named !== undefined) return [];
  const always = widestParts(
    grants.filter(({ role }) => portalPolicy.gives(role, permission)),
    on,
  );
  return widestParts(grants, on)
    .filter((part) => !always.some((wider) => covers(wider, part)))
    .map((part) => [
      { ...part, [rule.attribute]: owner },
      { ...question, on: part, owner },
    ]);
}

/** The grants only suggest candidates. Each is put to the validator, so the list cannot disagree with a check. */
async function allowedAmong<T extends Candidate>(
  candidates: readonly T[],
  question: Question,
  { validator }: Moment,
): Promise<[T, Allowance][]> {
  const decide = async (candidate: T): Promise<[T, Allowance][]> => {
    const { permission, on, owner, portalPolicy } = question;
    const isOwner = owner !== undefined && fold(owner) === fold(ownerNameOf(candidate, question) ?? '');
    const giving = candidate.grants.filter(({ role }) => portalPolicy?.gives(role, permission, isOwner) ?? true);
    const scopes = [on, ...widestParts(giving, on)];
    const asked = [
      ...scopes.map((scope): [Scope, Question] => [scope, { ...question, on: scope }]),
      ...ownedParts(candidate, question),
    ];
    const decisions = await validator.decide(
      candidate.principal,
      asked.map(([, it]) => it),
    );
    const parts = asked.flatMap(([scope], i) => (decisions[i]?.allowed ? { scope, decision: decisions[i] } : []));
    const [first] = parts;
    return first ? [[candidate, { decision: first.decision, parts: first.scope === on ? [] : parts }]] : [];
  };
  return (await Promise.all(candidates.map(decide))).flat();
}
