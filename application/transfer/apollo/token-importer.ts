import type { AccessPolicy } from '../../../domain/access/access-policy.ts';
import type { GrantRepository } from '../../../domain/access/grant-repository.ts';
import type { Clock, Secrets } from '../../../domain/system.ts';
import { toLine } from '../../../domain/text.ts';
import { MAX_TOKEN_NAME_LENGTH, type Token } from '../../../domain/tokens/token.ts';
import type { TokenRepository } from '../../../domain/tokens/token-repository.ts';
import type { ApolloToken, ApolloUserToken } from '../../../domain/transfer/apollo-database.ts';
import type { AuditTrail } from '../../audit/audit-trail.ts';
import { subjectEvent, tokenSnapshot } from '../../audit/events.ts';
import type { Facts } from '../../facts/facts.ts';
import { narrowedIfConsumers } from '../../tokens/consumer-tokens.ts';
import type { ApolloJob, ImportedSubjects } from './job.ts';
import { narrowingOf } from './token-scopes.ts';

const GUESSABLE = "Apollo's consumer tokens can be guessed. They keep working, and are marked until you rotate them.";

export class TokenImporter {
  constructor(
    private readonly policy: AccessPolicy,
    private readonly tokens: TokenRepository,
    private readonly grants: GrantRepository,
    private readonly facts: Facts,
    private readonly audit: AuditTrail,
    private readonly clock: Clock,
    private readonly secrets: Secrets,
  ) {}

  async import(
    all: readonly (ApolloToken | ApolloUserToken)[],
    subjects: ImportedSubjects,
    job: ApolloJob,
  ): Promise<void> {
    for (const from of all) {
      const owner = subjects.get(from.holderKey)?.subject;
      const label = owner ? `${owner.name}: ${from.name}` : `${from.name} (${from.id})`;
      if (!owner || from.expiresAt <= this.clock.now()) {
        job.leaveOut('tokens', owner ? 'It has expired.' : 'The owner was left out or is deleted.', label);
        continue;
      }
      const narrowing =
        'scopes' in from ? job.attempt('tokens', label, () => narrowingOf(from.scopes, this.policy)) : null;
      if (narrowing === undefined) continue;
      const token: Token = {
        // The same on every run, so that a token that has been rotated does not get its old secret back.
        id: this.secrets.digest(from.id).slice(0, 24) + job.mark,
        secretHash: from.secretHash,
        owner,
        name: toLine(from.name, MAX_TOKEN_NAME_LENGTH) || 'From Apollo',
        hint: from.hint,
        narrowing,
        needsRotation: owner.kind === 'service',
        createdAt: this.clock.now(),
        expiresAt: from.expiresAt,
        lastUsedAt: null,
      };
      if (!(await this.store(await narrowedIfConsumers(token, this.grants), label, job))) continue;
      if (token.needsRotation) job.attention.add('tokens', GUESSABLE, label);
      if (from.hasRateLimit) job.attention.add('tokens', 'Its rate limit has no equal and was dropped.', label);
    }
  }

  private async store(token: Token, label: string, job: ApolloJob): Promise<boolean> {
    const isThere = (await this.tokens.findById(token.id)) ?? (await this.tokens.findByHash(token.secretHash));
    if (!isThere && (await this.facts.find('tokenRevoked', [token.id])).length > 0) {
      return job.leaveOut('tokens', 'It was imported before, and then revoked here.', label) ?? false;
    }
    const event = subjectEvent('token.created', token.owner, { after: tokenSnapshot(token) });
    const isNew = !isThere && (job.options.dryRun || (await this.audit.insertOne(job.call, this.tokens, token, event)));
    job.counts.tokens[isNew ? 'created' : 'kept']++;
    return isNew;
  }
}
