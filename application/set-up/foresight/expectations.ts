import type { Decision } from '../../../domain/access/permission-validator.ts';
import { AREA, ENTER, PORTAL, portalScope } from '../../../domain/access/portal-roles.ts';
import type { Principal } from '../../../domain/access/principal.ts';
import type { Question } from '../../../domain/access/question.ts';
import type { Scope } from '../../../domain/access/scope.ts';
import { explanationOf } from '../../../domain/errors.ts';
import { batchesOf } from '../../../domain/lists.ts';
import { findArea } from '../../../domain/portals/portal.ts';
import { because, type Explanation } from '../../../domain/reasons/explanation.ts';
import { unlessInvalid } from '../../../domain/recovery.ts';
import type { SetUpMistake } from '../../../domain/set-up/mistake.ts';
import type { Expectation } from '../../../domain/set-up/set-up.ts';
import type { Needs } from '../../needs.ts';
import { Remarks } from '../remarks.ts';
import { usernamesLike } from '../similar-usernames.ts';
import type { Future } from './future.ts';

export type MayRead = (scope: Scope) => Promise<boolean>;

/** They share their reads, and may each have a question for a directory. */
const CHECKED_AT_ONCE = 50;

const PUBLIC: Decision = { allowed: true, reason: 'The area is public.', grant: null };

/** What is wrong with a line, or with one of its keys. */
interface Fault extends Explanation {
  readonly key?: string | readonly string[];
  /** A name that names nothing, and those for which it may be a slip. */
  readonly unknown?: { readonly name: string; readonly among: () => Promise<string[]> };
}

/** The key at which the policy could not read a line. */
function keyOf({ reason, values }: Explanation, { can }: Expectation): string[] {
  if (reason === 'unknownPermission') return [can === undefined ? 'cannot' : 'can'];
  if (reason === 'noPortalPolicy') return ['portal'];
  const dimension = reason === 'unknownDimension' ? values.name : values.dimension;
  return typeof dimension === 'string' ? ['on', dimension] : [];
}

type Asked = Question & { readonly isPublic?: boolean };

/** Puts the `expect` lines to the state after a change. */
export class Expectations {
  private readonly people = new Map<string, Promise<Principal | null>>();

  constructor(
    private readonly future: Future,
    private readonly mayRead: MayRead,
    private readonly deps: Needs<'scheduler' | 'users' | 'present' | 'portalFinder'>,
  ) {}

  async failuresAmong(lines: readonly Expectation[]): Promise<SetUpMistake[]> {
    const remarks = new Remarks(this.deps.scheduler);
    let next = 0;
    for (const batch of batchesOf(lines, CHECKED_AT_ONCE)) {
      for (const fault of await Promise.all(batch.map((line) => this.faultIn(line)))) {
        const line = ['expect', next++];
        if (!fault) continue;
        const { key = [], unknown, ...why } = fault;
        if (unknown) await remarks.unknown(line.concat(key), why, unknown.name, unknown.among);
        else remarks.mistake(line.concat(key), why);
      }
      await this.deps.scheduler.pauseIfDue();
    }
    return remarks.mistakes;
  }

  private async faultIn(line: Expectation): Promise<Fault | null> {
    const { user = '', service, can, cannot = '', portal, area } = line;
    const on = {
      ...line.on,
      ...(portal !== undefined && { [PORTAL]: portal }),
      ...(area !== undefined && { [AREA]: area }),
    };
    const raw = { permission: can ?? cannot, on };
    const policy = await this.future.policyFinder.forQuestions([raw]);
    const question = unlessInvalid(() => policy.question(raw), explanationOf);
    if ('reason' in question) return { ...question, key: keyOf(question, line) };
    if (!(await this.mayRead(question.on))) return because('expectationHidden', question);
    const asked = await this.inAreas(question);
    if ('reason' in asked) return asked;
    const principal = await (service === undefined ? this.person(user) : this.future.service(service));
    if (principal) return this.disagreement(principal, asked, can !== undefined);
    return service === undefined ? this.noSuchUser(user) : this.noSuchService(service);
  }

  private noSuchUser(name: string): Fault {
    const added = this.future.outcome.accounts.added.map(({ userId }) => userId);
    const among = async () => [...added, ...(await usernamesLike(name, this.deps))];
    return { ...because('noSuchUser', { userId: name }), key: 'user', unknown: { name, among } };
  }

  private noSuchService(name: string): Fault {
    const among = async () =>
      [...this.future.outcome.services.added, ...(await this.deps.present.moment.people.services())].map(
        (it) => it.name,
      );
    return { ...because('noSuchService', { service: name }), key: 'service', unknown: { name, among } };
  }

  private noSuchPortal(name: string): Fault {
    const among = async () => [
      ...this.future.outcome.portals.keys(),
      ...(await this.deps.portalFinder.all()).map((it) => it.name),
    ];
    return { ...because('noSuchPortal', { portal: name }), key: 'portal', unknown: { name, among } };
  }

  /** People enter an area, so a line that names none is about `main` and each other one that is not public. */
  private async inAreas(question: Question): Promise<Asked[] | Fault> {
    const { [PORTAL]: name, [AREA]: areaName } = question.on;
    if (name === undefined) return [question];
    const portal = await this.future.portal(name);
    if (!portal) return this.noSuchPortal(name);
    const named = areaName === undefined ? null : findArea(portal, areaName);
    if (named === undefined) {
      const known = portal.areas.map((area) => area.name);
      return { ...because('noSuchArea', { portal: portal.name, area: areaName ?? '', known }), key: 'area' };
    }
    if (question.permission !== ENTER) return [question];
    const areas = named ? [named] : portal.areas.filter(({ isPublic }, i) => i === 0 || !isPublic);
    return areas.map((it) => ({ permission: ENTER, on: portalScope(name, it.name), isPublic: it.isPublic }));
  }

  private async disagreement(principal: Principal, asked: readonly Asked[], isWanted: boolean): Promise<Fault | null> {
    const decisions = await this.future.validator.decide(principal, asked, this);
    for (const [i, question] of asked.entries()) {
      const { allowed = false, reason = '' } = (question.isPublic ? PUBLIC : decisions[i]) ?? {};
      const values = { ...question, holder: principal.userId, why: reason };
      if (allowed !== isWanted) return because(isWanted ? 'expectedCan' : 'expectedCannot', values);
    }
    return null;
  }

  private person(userId: string): Promise<Principal | null> {
    const person = this.people.get(userId) ?? this.future.person(userId);
    this.people.set(userId, person);
    return person;
  }
}
