import { actsAsSuperAdmin } from '../../domain/access/principal.ts';
import { isLive } from '../../domain/collection.ts';
import { refusal } from '../../domain/errors.ts';
import { secretKnown, tokenRevoked } from '../../domain/facts/known-facts.ts';
import { type Subject, subjectKey, userSubject } from '../../domain/subject.ts';
import { isImportedTokenId } from '../../domain/tokens/consumer-token.ts';
import {
  MAX_NEW_SECRETS_PER_HOUR,
  MAX_TOKENS_PER_OWNER,
  type NextSecret,
  type Token,
  tokenPrefixFor,
} from '../../domain/tokens/token.ts';
import type { AuditTrail } from '../audit/audit-trail.ts';
import { subjectEvent, tokenSnapshot } from '../audit/events.ts';
import type { FactManager } from '../facts/fact-manager.ts';
import { countTowards, type HourlyLimit } from '../support/hourly-limit.ts';
import { oneAtATime } from '../support/one-at-a-time.ts';
import { type Call, callerOf } from '../use-case/call.ts';
import type { CoreNeeds } from '../use-case/environment.ts';
import { narrowedIfConsumers } from './consumer-tokens.ts';

export type TokenView = Omit<Token, 'secretHash'>;

export interface IssuedToken {
  readonly token: TokenView;
  readonly secret: string;
}

export type NewToken = Pick<Token, 'owner' | 'name' | 'narrowing' | 'expiresAt' | 'secondFactor' | 'sessionEpoch'>;

export function viewToken({ secretHash: _, ...view }: Token): TokenView {
  return view;
}

const NEW_SECRETS: HourlyLimit = {
  most: MAX_NEW_SECRETS_PER_HOUR,
  reason: 'tooManyNewTokens',
};

const tooMany = ({ name }: Subject): Error => refusal('tooManyTokens', { owner: name, most: MAX_TOKENS_PER_OWNER });

interface Deps extends CoreNeeds<'tokens' | 'grants' | 'hourlyCounts' | 'clock' | 'secrets'> {
  factManager: FactManager;
  auditTrail: AuditTrail;
}

/** Writes tokens, each with its audit entry. */
export class TokenManager {
  private readonly inTurn = oneAtATime();

  constructor(private readonly deps: Deps) {}

  async findLive(id: string): Promise<Token | null> {
    const token = await this.deps.tokens.findById(id);
    return token && isLive(token, this.deps.clock.now()) ? narrowedIfConsumers(token, this.deps.grants) : null;
  }

  async listLive(owner: Subject): Promise<Token[]> {
    const live = (await this.deps.tokens.listByOwner(subjectKey(owner))).filter((token) =>
      isLive(token, this.deps.clock.now()),
    );
    return Promise.all(live.map((token) => narrowedIfConsumers(token, this.deps.grants)));
  }

  /** An owner's tokens are issued one at a time, so that parallel calls get the places that are free and no more. */
  issue(wanted: NewToken, call: Call): Promise<IssuedToken> {
    return this.inTurn(subjectKey(wanted.owner), async () => {
      if ((await this.listLive(wanted.owner)).length >= MAX_TOKENS_PER_OWNER) throw tooMany(wanted.owner);
      const { secret, ...stored } = await this.newSecret(wanted.owner, call);
      const fresh = {
        id: this.deps.secrets.newId(),
        needsRotation: false,
        createdAt: this.deps.clock.now(),
        lastUsedAt: null,
      };
      const token: Token = { ...wanted, ...stored, ...fresh };
      const event = subjectEvent('token.created', token.owner, { after: tokenSnapshot(token) });
      await this.deps.auditTrail.change(call, [event], () => this.insertWithinLimit(token));
      return { token: viewToken(token), secret };
    });
  }

  async rotate(token: Token, call: Call): Promise<IssuedToken> {
    const { secret, ...stored } = await this.newSecret(token.owner, call);
    const snapshot = tokenSnapshot(token);
    const event = subjectEvent('token.rotated', token.owner, { before: snapshot, after: snapshot });
    if (
      !(await this.deps.auditTrail.change(call, [event], () =>
        this.deps.tokens.rotate(token.id, token.secretHash, stored),
      ))
    ) {
      throw refusal('tokenChanged');
    }
    return { token: viewToken({ ...token, ...stored, needsRotation: false }), secret };
  }

  async revoke(tokens: readonly Token[], call: Call): Promise<boolean> {
    if (tokens.length === 0) return false;
    const imported = tokens.filter(({ id }) => isImportedTokenId(id));
    await this.deps.factManager.note(imported.map(({ id }) => tokenRevoked(id, this.deps.clock.now())));
    const events = tokens.map((it) => subjectEvent('token.revoked', it.owner, { before: tokenSnapshot(it) }));
    return this.deps.auditTrail.change(
      call,
      events,
      async () => (await this.deps.tokens.remove(tokens.map((it) => it.id))) > 0,
    );
  }

  async revokeAllOf(owner: Subject, call: Call): Promise<void> {
    await this.revoke(await this.listLive(owner), call);
  }

  /** It reads every token, so it is for what a super admin does now and then. Whether there were any. */
  async revokeWhere(matches: (token: Token) => boolean, call: Call): Promise<boolean> {
    let found = false;
    for await (const batch of this.deps.tokens.scan()) {
      const live = batch.filter((token) => isLive(token, this.deps.clock.now()));
      found = (await this.revoke(live.filter(matches), call)) || found;
    }
    return found;
  }

  /** Another instance may have taken the last place. Nobody has the secret yet, so taking the token back is safe. */
  private async insertWithinLimit(token: Token): Promise<boolean> {
    await this.deps.tokens.insert([token]);
    if ((await this.listLive(token.owner)).length <= MAX_TOKENS_PER_OWNER) return true;
    await this.deps.tokens.remove([token.id]);
    throw tooMany(token.owner);
  }

  private async newSecret(owner: Subject, call: Call): Promise<{ secret: string } & NextSecret> {
    const [caller, now] = [callerOf(call), this.deps.clock.now()];
    if (!actsAsSuperAdmin(caller))
      await countTowards(NEW_SECRETS, this.deps.hourlyCounts, `tokens of ${subjectKey(owner)}`, now);
    const madeBy = caller.account ? userSubject(caller.account) : null;
    if (owner.kind === 'service' && madeBy) await this.deps.factManager.note([secretKnown(owner, madeBy, now)]);
    const secret = tokenPrefixFor(owner) + this.deps.secrets.newSecret();
    return {
      secret,
      secretHash: this.deps.secrets.digest(secret),
      hint: secret.slice(-4),
      ...(owner.kind === 'service' && { madeBy }),
    };
  }
}
