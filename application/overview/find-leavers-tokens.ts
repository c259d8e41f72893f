import type { Fact } from '../../domain/facts/fact.ts';
import { type Subject, serviceSubject, subjectKey } from '../../domain/subject.ts';
import { fold } from '../../domain/text.ts';
import type { Service } from '../../domain/tokens/service.ts';
import type { Token } from '../../domain/tokens/token.ts';
import { type TokenView, viewToken } from '../credentials/token-manager.ts';
import type { Needs } from '../needs.ts';
import { superAdmin } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import { COST_OF_READS, type Findings, findAmong, type Search, throughPages } from './findings.ts';

/** A service, with those of its tokens whose secret someone who has left was shown. */
export interface LeaversTokens {
  readonly service: string;
  readonly tokens: readonly TokenView[];
  /** It lacks anyone who was deleted before tokens named their maker. */
  readonly leavers: readonly string[];
}

type Maker = Pick<Subject, 'uid'> & { readonly name?: string };

/** Of a token that does not name its maker, it may be anyone who made a secret of that service since it was created. */
function makersOf({ madeBy, createdAt }: Token, known: readonly Fact[]): Maker[] {
  if (madeBy !== undefined) return madeBy ? [madeBy] : [];
  // The fact is noted just ahead of the token.
  const since = createdAt - 60_000;
  return known.filter(({ lastAt }) => lastAt >= since).map(({ detail }) => ({ uid: detail.replace('user:', '') }));
}

type Deps = Needs<'services' | 'users' | 'tokenManager' | 'factManager' | 'accountStatusCheck' | 'scheduler'>;

/** A leaver's personal tokens stop with their account, but a service's go on working. */
export class FindLeaversTokens implements UseCase<Search, Findings<LeaversTokens>> {
  readonly writes = 'never';
  readonly policy = superAdmin;

  constructor(private readonly deps: Deps) {}

  run(search: Search): Promise<Findings<LeaversTokens>> {
    const services = throughPages(
      { read: (page) => this.deps.services.search('', page), keyOf: ({ name }) => fold(name) },
      () => (service) => this.judge(service),
      () => COST_OF_READS,
    );
    return findAmong([['services', services]], search, this.deps.scheduler);
  }

  private async judge(service: Service): Promise<LeaversTokens | null> {
    const { users, tokenManager, factManager, accountStatusCheck } = this.deps;
    const owner = serviceSubject(service);
    const all = await tokenManager.listLive(owner);
    const hasUnnamed = all.some(({ madeBy }) => madeBy === undefined);
    const known = hasUnnamed ? await factManager.find('secretKnown', [subjectKey(owner)]) : [];
    const leavers = new Map<string, string | undefined>();
    for (const [uid, name] of new Map(all.flatMap((it) => makersOf(it, known)).map((it) => [it.uid, it.name]))) {
      const account = await users.findByUid(uid);
      if (!account || !accountStatusCheck.isStillHere(account)) leavers.set(uid, account?.userId ?? name);
    }
    if (leavers.size === 0) return null;
    return {
      service: service.name,
      tokens: all.filter((token) => makersOf(token, known).some(({ uid }) => leavers.has(uid))).map(viewToken),
      leavers: [...leavers.values()].filter((name) => name !== undefined),
    };
  }
}
