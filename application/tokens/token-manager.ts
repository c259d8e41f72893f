import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import { actsAsSuperAdmin } from '../../domain/access/principal.ts';
import { type Subject, subjectKey, userSubject } from '../../domain/access/subject.ts';
import { isLive } from '../../domain/collection.ts';
import { badInput, conflict } from '../../domain/errors.ts';
import { secretKnown, tokenRevoked } from '../../domain/facts/known-facts.ts';
import type { HourlyCounts } from '../../domain/hourly-count.ts';
import type { Clock, Secrets } from '../../domain/system.ts';
import { isImportedTokenId } from '../../domain/tokens/consumer-token.ts';
import {
  MAX_NEW_SECRETS_PER_HOUR,
  MAX_TOKENS_PER_OWNER,
  type Token,
  tokenPrefixFor,
} from '../../domain/tokens/token.ts';
import type { TokenRepository } from '../../domain/tokens/token-repository.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent, tokenSnapshot } from '../audit/events.ts';
import { type Call, callerOf } from '../call.ts';
import type { Facts } from '../facts/facts.ts';
import { countTowards, type HourlyLimit } from '../hourly-limit.ts';
import { oneAtATime } from '../one-at-a-time.ts';
import { narrowedIfConsumers } from './consumer-tokens.ts';

export type TokenView = Omit<Token, 'secretHash'>;

export interface IssuedToken {
  readonly token: TokenView;
  readonly secret: string;
}

export type TokenTerms = Pick<Token, 'owner' | 'name' | 'narrowing' | 'expiresAt' | 'secondFactor' | 'sessionEpoch'>;

export function viewToken({ secretHash: _, ...view }: Token): TokenView {
  return view;
}

const NEW_SECRETS: HourlyLimit = {
  most: MAX_NEW_SECRETS_PER_HOUR,
  message: `At most ${MAX_NEW_SECRETS_PER_HOUR} of one owner's tokens can be made or rotated in an hour.`,
};

const tooMany = ({ name }: Subject): Error =>
  badInput(`${name} has ${MAX_TOKENS_PER_OWNER} tokens, which is the most. Revoke one first.`);

/** Writes tokens, each with its audit entry. */
export class TokenManager {
  private readonly inTurn = oneAtATime();

  constructor(
    private readonly tokens: TokenRepository,
    private readonly grants: GrantRepository,
    private readonly hourlyCounts: HourlyCounts,
    private readonly facts: Facts,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
    private readonly secrets: Secrets,
  ) {}

  async findLive(id: string): Promise<Token | null> {
    const token = await this.tokens.findById(id);
    return token && isLive(token, this.clock.now()) ? narrowedIfConsumers(token, this.grants) : null;
  }

  async listLive(owner: Subject): Promise<Token[]> {
    const live = (await this.tokens.listByOwner(subjectKey(owner))).filter((token) => isLive(token, this.clock.now()));
    return Promise.all(live.map((token) => narrowedIfConsumers(token, this.grants)));
  }

  /** An owner's tokens are issued one at a time, so that parallel calls get the places that are free and no more. */
  issue(terms: TokenTerms, call: Call): Promise<IssuedToken> {
    return this.inTurn(subjectKey(terms.owner), async () => {
      if ((await this.listLive(terms.owner)).length >= MAX_TOKENS_PER_OWNER) throw tooMany(terms.owner);
      const { secret, ...stored } = await this.newSecret(terms.owner, call);
      const fresh = { id: this.secrets.newId(), needsRotation: false, createdAt: this.clock.now(), lastUsedAt: null };
      const token: Token = { ...terms, ...stored, ...fresh };
      const event = subjectEvent('token.created', token.owner, { after: tokenSnapshot(token) });
      await this.audit.change(call, [event], () => this.insertWithinLimit(token));
      return { token: viewToken(token), secret };
    });
  }

  async rotate(token: Token, call: Call): Promise<IssuedToken> {
    const { secret, ...stored } = await this.newSecret(token.owner, call);
    const snapshot = tokenSnapshot(token);
    const event = subjectEvent('token.rotated', token.owner, { before: snapshot, after: snapshot });
    if (!(await this.audit.change(call, [event], () => this.tokens.rotate(token.id, token.secretHash, stored)))) {
      throw conflict('This token has just been rotated or revoked.');
    }
    return { token: viewToken({ ...token, ...stored, needsRotation: false }), secret };
  }

  async revoke(tokens: readonly Token[], call: Call): Promise<boolean> {
    if (tokens.length === 0) return false;
    const imported = tokens.filter(({ id }) => isImportedTokenId(id));
    await this.facts.note(imported.map(({ id }) => tokenRevoked(id, this.clock.now())));
    const events = tokens.map((it) => subjectEvent('token.revoked', it.owner, { before: tokenSnapshot(it) }));
    return this.audit.change(call, events, async () => (await this.tokens.remove(tokens.map((it) => it.id))) > 0);
  }

  async revokeAllOf(owner: Subject, call: Call): Promise<void> {
    await this.revoke(await this.listLive(owner), call);
  }

  /** It reads every token, so it is for what a super admin does now and then. Whether there were any. */
  async revokeWhere(matches: (token: Token) => boolean, call: Call): Promise<boolean> {
    let found = false;
    for await (const batch of this.tokens.scan()) {
      const live = batch.filter((token) => isLive(token, this.clock.now()));
      found = (await this.revoke(live.filter(matches), call)) || found;
    }
    return found;
  }

  /** Another instance may have taken the last place. Nobody has the secret yet, so taking the token back is safe. */
  private async insertWithinLimit(token: Token): Promise<boolean> {
    await this.tokens.insert([token]);
    if ((await this.listLive(token.owner)).length <= MAX_TOKENS_PER_OWNER) return true;
    await this.tokens.remove([token.id]);
    throw tooMany(token.owner);
  }

  private async newSecret(
    owner: Subject,
    call: Call,
  ): Promise<{ secret: string } & Pick<Token, 'secretHash' | 'hint'>> {
    const [caller, now] = [callerOf(call), this.clock.now()];
    if (!actsAsSuperAdmin(caller))
      await countTowards(NEW_SECRETS, this.hourlyCounts, `tokens of ${subjectKey(owner)}`, now);
    if (owner.kind === 'service' && caller.account)
      await this.facts.note([secretKnown(owner, userSubject(caller.account), now)]);
    const secret = tokenPrefixFor(owner) + this.secrets.newSecret();
    return { secret, secretHash: this.secrets.digest(secret), hint: secret.slice(-4) };
  }
}
