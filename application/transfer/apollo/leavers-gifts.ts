import type { ApolloGift } from '../../../domain/transfer/apollo-database.ts';

export const LEAVERS_GIFT =
  'It was given in Apollo by someone who may not enter here, or through a role that they gave, and is not adopted.';

/** A row that is not adopted because of who gave it. */
export type RefusedGift = Pick<ApolloGift, 'id' | 'holderKey' | 'roleName'>;

export interface GiftFacts {
  /** What earlier runs refused. Its holders could use it until its row ended. */
  readonly earlier: readonly RefusedGift[];
  isNew(gift: ApolloGift): boolean;
  /** Also one that was registered by a run that was cut off. */
  isNewApp(app: string): boolean;
  giverHasLeft(gift: ApolloGift): boolean;
  /** Whether the giver may give roles in that app, or with none create apps, whatever a leaver gave them. */
  hasOwnRight(gift: ApolloGift, app: string | undefined): boolean;
}

const CREATOR = 'CreateApplication+SystemRole';

/** A role as one person holds it. Apollo overlooks the case of an app's id. */
const holding = (key: string, roleName: string): string => `${key} ${roleName.toLowerCase()}`;

/** Finds the roles that leavers gave in Apollo, where their session may still be open, and those given on from there. */
export class LeaversGifts {
  private readonly refused: Map<number, RefusedGift>;
  private readonly tainted: Set<string>;
  private readonly live = new Set<number>();

  /** `gifts` are in the order in which they were given. */
  constructor(
    gifts: readonly ApolloGift[],
    private readonly facts: GiftFacts,
  ) {
    this.refused = new Map(facts.earlier.map((it) => [it.id, it]));
    this.tainted = new Set(facts.earlier.map(({ holderKey, roleName }) => holding(holderKey, roleName)));
    for (const gift of gifts) this.judge(gift);
  }

  has(rowId: number): boolean {
    return this.refused.has(rowId);
  }

  /** Those whose rows have yet to end, for the next run. */
  standing(): RefusedGift[] {
    return [...this.refused.values()].filter(({ id }) => this.live.has(id));
  }

  private judge(gift: ApolloGift): void {
    const { id, holderKey, roleName } = gift;
    if (gift.isLive) this.live.add(id);
    if (this.refused.has(id) || !this.facts.isNew(gift)) return;
    if (!this.facts.giverHasLeft(gift) && !this.restsOnRefused(gift)) return;
    this.refused.set(id, { id, holderKey, roleName });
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
