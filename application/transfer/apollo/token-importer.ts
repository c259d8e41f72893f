import { toLine } from '../../../domain/text.ts';
import { MAX_TOKEN_NAME_LENGTH, type Token } from '../../../domain/tokens/token.ts';
import type { ApolloToken, ApolloUserToken } from '../../../domain/transfer/apollo-database.ts';
import { subjectEvent, tokenSnapshot } from '../../audit/events.ts';
import { narrowedIfConsumers } from '../../credentials/consumer-tokens.ts';
import type { Needs } from '../../needs.ts';
import type { ApolloJob, ImportedSubjects } from './job.ts';
import { narrowingOf } from './token-scopes.ts';

const GUESSABLE = "Apollo's consumer tokens can be guessed. They keep working, and are marked until you rotate them.";

type Deps = Needs<'accessPolicy' | 'tokens' | 'grants' | 'clock' | 'secrets' | 'factManager' | 'auditTrail'>;

export class TokenImporter {
  constructor(private readonly deps: Deps) {}

  async import(
    all: readonly (ApolloToken | ApolloUserToken)[],
    subjects: ImportedSubjects,
    job: ApolloJob,
  ): Promise<void> {
    for (const from of all) {
      const owner = subjects.get(from.holderKey)?.subject;
      const label = owner ? `${owner.name}: ${from.name}` : `${from.name} (${from.id})`;
      if (!owner || from.expiresAt <= this.deps.clock.now()) {
        job.leaveOut('tokens', owner ? 'It has expired.' : 'The owner was left out or is deleted.', label);
        continue;
      }
      const narrowing =
        'scopes' in from ? job.attempt('tokens', label, () => narrowingOf(from.scopes, this.deps.accessPolicy)) : null;
      if (narrowing === undefined) continue;
      const token: Token = {
        // The same on every run, so that a token that has been rotated does not get its old secret back.
        id: this.deps.secrets.digest(from.id).slice(0, 24) + job.mark,
        secretHash: from.secretHash,
        owner,
        name: toLine(from.name, MAX_TOKEN_NAME_LENGTH) || 'From Apollo',
        hint: from.hint,
        narrowing,
        needsRotation: owner.kind === 'service',
        createdAt: this.deps.clock.now(),
        expiresAt: from.expiresAt,
        lastUsedAt: null,
      };
      if (!(await this.store(await narrowedIfConsumers(token, this.deps.grants), label, job))) continue;
      if (token.needsRotation) job.attention.add('tokens', GUESSABLE, label);
      if (from.hasRateLimit) job.attention.add('tokens', 'Its rate limit has no equal and was dropped.', label);
    }
  }

  private async store(token: Token, label: string, job: ApolloJob): Promise<boolean> {
    const isThere =
      (await this.deps.tokens.findById(token.id)) ?? (await this.deps.tokens.findByHash(token.secretHash));
    if (!isThere && (await this.deps.factManager.find('tokenRevoked', [token.id])).length > 0) {
      return job.leaveOut('tokens', 'It was imported before, and then revoked here.', label) ?? false;
    }
    const event = subjectEvent('token.created', token.owner, { after: tokenSnapshot(token) });
    const isNew =
      !isThere &&
      (job.options.dryRun || (await this.deps.auditTrail.insertOne(job.call, this.deps.tokens, token, event)));
    job.counts.tokens[isNew ? 'created' : 'kept']++;
    return isNew;
  }
}
