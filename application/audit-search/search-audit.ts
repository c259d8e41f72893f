import type { Scope } from '../../domain/access/scope.ts';
import { attributeKey } from '../../domain/access/scope-keys.ts';
import { AUDIT_KINDS, type AuditEntry } from '../../domain/audit/audit-entry.ts';
import { type AuditFilter, type AuditMatch, NO_END } from '../../domain/audit/audit-log.ts';
import {
  grantsMention,
  hasMentions,
  membersMention,
  personMention,
  recipientMention,
  roleMention,
} from '../../domain/audit/mentions.ts';
import { refusal } from '../../domain/errors.ts';
import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import type { Needs } from '../needs.ts';
import { onDuty } from '../use-case/policies.ts';
import type { UseCase } from '../use-case/use-case.ts';
import type { GroupSpans } from './group-spans.ts';
import type { FoundEntry, Namesakes } from './namesakes.ts';

interface Input extends PageRequest, Omit<AuditFilter, 'kind' | 'mentions'> {
  readonly kind?: string | undefined;
  /** A user id, or `service:NAME`. */
  readonly about?: string | undefined;
  /** Such as an app or a portal. */
  readonly within?: unknown;
  /** It may be one that the policy no longer has. */
  readonly role?: string | undefined;
}

/** The parts of a search that go by what an entry mentions. */
interface Topic {
  readonly about: string | undefined;
  readonly scope: Scope;
  readonly role: string | undefined;
}

const accessMentions = ({ scope, role }: Topic): string[] => [
  ...Object.keys(scope).map((dimension) => attributeKey(scope, dimension)),
  ...(role === undefined ? [] : [roleMention(role)]),
];

interface Deps extends Needs<'audit' | 'users' | 'policyFinder'> {
  groupSpans: GroupSpans;
  namesakes: Namesakes;
}

export class SearchAudit implements UseCase<Input, Page<FoundEntry>> {
  readonly writes = 'never';
  readonly policy = onDuty('audit');

  constructor(private readonly deps: Deps) {}

  async run(input: Input): Promise<Page<FoundEntry>> {
    const kind = AUDIT_KINDS.find((known) => known === input.kind);
    if (input.kind !== undefined && !kind) {
      throw refusal('unknownAuditKind', { kind: input.kind, known: AUDIT_KINDS });
    }
    const filter = { actor: input.actor?.trim(), target: input.target?.trim(), kind, from: input.from, to: input.to };
    const scope = await this.deps.policyFinder.looseScope(input.within ?? {});
    const topic = { about: input.about?.trim(), scope, role: input.role?.trim() };
    const { items, hasMore } = await this.search(topic, filter, checkPage(input));
    return { items: await this.deps.namesakes.mark(items), hasMore };
  }

  private async search(topic: Topic, filter: AuditFilter, page: PageRequest): Promise<Page<AuditEntry>> {
    const { audit } = this.deps;
    const mentions = accessMentions(topic);
    if (topic.about === undefined && mentions.length === 0) return audit.search(filter, page);
    const { from = 0, to = NO_END, ...rest } = filter;
    if (audit.searchAny) return audit.searchAny(await this.matchesOf(topic, from, to), rest, page);
    if (topic.about !== undefined) throw refusal('ownAuditLogByPerson');
    const found = await audit.search({ ...filter, mentions }, page);
    if (found.items.every((entry) => hasMentions(entry, mentions))) return found;
    throw refusal('ownAuditLog');
  }

  /** What names the topic itself, who joined or left a group while it held the access, and what a person's groups were given. */
  private async matchesOf(topic: Topic, from: number, to: number): Promise<AuditMatch[]> {
    const { about, scope, role } = topic;
    const [person, access] = [about === undefined ? [] : [personMention(about)], accessMentions(topic)];
    const account = about === undefined ? null : await this.deps.users.findByUserId(about);
    const [holding, joined] = await Promise.all([
      access.length > 0 ? this.deps.groupSpans.holding(scope, role, from) : [],
      about === undefined ? [] : this.deps.groupSpans.ofMember(about, account, from),
    ]);
    return [
      { mentions: [...person, ...access], from, to },
      ...(account?.email ? [{ mentions: [recipientMention(account.email), ...access], from, to }] : []),
      ...holding.map((span) => ({ ...span, mentions: [membersMention(span.group), ...person] })),
      ...joined.map((span) => ({ ...span, mentions: [grantsMention(span.group), ...access] })),
    ]
      .map((match) => ({ mentions: match.mentions, from: Math.max(match.from, from), to: Math.min(match.to, to) }))
      .filter((match) => match.from < match.to);
  }
}
