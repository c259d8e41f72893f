import { AUDIT_KINDS, type AuditEntry } from '../../domain/audit/audit-entry.ts';
import type { AuditFilter, AuditLog } from '../../domain/audit/audit-log.ts';
import { badInput } from '../../domain/errors.ts';
import { checkPage, type Page, type PageRequest } from '../../domain/paging.ts';
import { quote } from '../../domain/text.ts';
import { superAdmin } from '../policies.ts';
import type { UseCase } from '../use-case.ts';

interface Input extends PageRequest, Omit<AuditFilter, 'kind'> {
  readonly kind?: string | undefined;
}

export class SearchAudit implements UseCase<Input, Page<AuditEntry>> {
  readonly policy = superAdmin;

  constructor(private readonly log: AuditLog) {}

  async run(input: Input): Promise<Page<AuditEntry>> {
    const kind = AUDIT_KINDS.find((known) => known === input.kind);
    if (input.kind !== undefined && !kind) {
      throw badInput(`Unknown kind ${quote(input.kind)}. The kinds are: ${AUDIT_KINDS.join(', ')}.`, 'kind');
    }
    const filter = { actor: input.actor?.trim(), target: input.target?.trim(), kind, from: input.from, to: input.to };
    return this.log.search(filter, checkPage(input));
  }
}
