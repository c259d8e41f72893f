import type { Scope } from '../../../domain/access/scope.ts';
import type { ApolloGift } from '../../../domain/transfer/apollo-database.ts';

export const LEAVERS_GIFT =
  'It was given in Apollo by someone who may not enter here, or through a role that they gave, and is not adopted.';

export const MAX_REFUSED_SPANS = 100_000;

/** The first and last id of rows that are not adopted because of who gave them. */
export type RefusedSpan = readonly [first: number, last: number];

export interface GiftFacts {
  /** What earlier runs refused. Its holders could use it until its row ended. */
  readonly earlier: readonly RefusedSpan[];
  isNew(gift: ApolloGift): boolean;
  /** Also one that was registered by a run that was cut off. */
  isNewApp(app: string): boolean;
  giverHasLeft(gift: ApolloGift): boolean;
  /** Whether the giver may give roles in that app, or with none create apps, whatever a leaver gave them. */
  hasOwnRight(gift: ApolloGift, app: string | undefined): boolean;
}

/** What `hasOwnRight` asks for. */
export const rightToGive = (app: string | undefined): { scope: Scope; permission: string } =>
  app === undefined ? { scope: {}, permission: 'CreateApplication' } : { scope: { app }, permission: 'AssignRole' };

const CREATOR = 'CreateApplication+SystemRole';

/** A role as one person holds it. Apollo overlooks the case of an app's id. */
const holding = (key: string, roleName: string): string => `${key} ${roleName.toLowerCase()}`;

/** Finds the roles that leavers gave in Apollo, where their session may still be open, and those given on from there. */
export class LeaversGifts {
  private readonly refused = new Set<number>();
  private readonly tainted = new Set<string>();
  private readonly live = new Set<number>();

  /** `gifts` are in the order of their ids, and include those that `earlier` spans. */
  constructor(
    gifts: readonly ApolloGift[],
    private readonly facts: GiftFacts,
  ) {
    let next = 0;
    for (const gift of gifts) {
      while ((facts.earlier[next]?.[1] ?? Infinity) < gift.id) next++;
      if ((facts.earlier[next]?.[0] ?? Infinity) <= gift.id) this.refuse(gift);
    }
    for (const gift of gifts) this.judge(gift);
  }

  has(rowId: number): boolean {
    return this.refused.has(rowId);
  }

  /** Those whose rows have yet to end, for the next run. At the limit, the last span takes in all the rest and what lies between. */
  standing(): RefusedSpan[] {
    const ids = [...this.live].filter((id) => this.refused.has(id));
    return ids.slice(0, MAX_REFUSED_SPANS).map((id, i) => [id, i === MAX_REFUSED_SPANS - 1 ? (ids.at(-1) ?? id) : id]);
  }

  private judge(gift: ApolloGift): void {
    const { id } = gift;
    if (gift.isLive) this.live.add(id);
    if (this.refused.has(id) || !this.facts.isNew(gift)) return;
    if (this.facts.giverHasLeft(gift) || this.restsOnRefused(gift)) this.refuse(gift);
  }

  private refuse({ id, holderKey, roleName }: ApolloGift): void {
    this.refused.add(id);
    this.tainted.add(holding(holderKey, roleName));
  }

  private restsOnRefused(gift: ApolloGift): boolean {
    const app = gift.roleName.split('+')[1];
    const restsOn = (name: string, where: string | undefined): boolean =>
      this.tainted.has(holding(gift.giver.key, name)) && !this.facts.hasOwnRight(gift, where);
    if (restsOn(`Master+${app}`, app)) return true;
    return restsOn(CREATOR, undefined) && this.facts.isNewApp(app ?? '');
  }
}
