import type { Grant } from '../../../domain/access/grant.ts';
import { type Fact, type FactKind, factId } from '../../../domain/facts/fact.ts';
import * as known from '../../../domain/facts/known-facts.ts';
import type { FactManager } from '../../facts/fact-manager.ts';

const KINDS: readonly FactKind[] = ['grantRevoked', 'grantChanged', 'userDeleted', 'deletedUserCreated'];

/** What has been taken away here, other than by following Apollo. */
export class Removals {
  private constructor(
    /** By `factId`. */
    private readonly times: ReadonlyMap<string, number>,
    private readonly firstImportAt: number,
  ) {}

  static async read(facts: FactManager): Promise<Removals> {
    const times = new Map<string, number>();
    let firstImportAt = Infinity;
    for await (const batch of facts.scan()) {
      for (const fact of batch) {
        if (KINDS.includes(fact.kind)) times.set(factId(fact), fact.lastAt);
        if (fact.kind === 'apolloImported') firstImportAt = fact.firstAt;
      }
    }
    return new Removals(times, firstImportAt);
  }

  /** When the grant was last revoked, or its expiry changed. */
  grantEndedAt(grant: Pick<Grant, 'subject' | 'role' | 'scope'>): number | undefined {
    if (this.times.size === 0) return undefined;
    return this.latest([
      ...known.grantWithdrawn('grantRevoked', grant, 0),
      ...known.grantWithdrawn('grantChanged', grant, 0),
    ]);
  }

  userDeletedAt(userId: string): number | undefined {
    return this.latest([known.userDeleted(userId, 0), known.declaredUserDeleted(userId, 0)]);
  }

  /** Not so a namesake who was here before any import, and was deleted to make room. */
  wasImportedAndDeleted(userId: string): boolean {
    return (this.latest([known.deletedUserCreated(userId, 0)]) ?? -1) >= this.firstImportAt;
  }

  /** Of the stored facts that have the keys of these. */
  private latest(alike: readonly Fact[]): number | undefined {
    const times = alike.flatMap((fact) => this.times.get(factId(fact)) ?? []);
    return times.length > 0 ? Math.max(...times) : undefined;
  }
}
