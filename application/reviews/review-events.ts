import type { AuditKind, Snapshot } from '../../domain/audit/audit-entry.ts';
import type { Review } from '../../domain/reviews/review.ts';
import type { AuditEvent } from '../audit/audit-trail.ts';

export function reviewEvent(kind: AuditKind, { id, name, scope }: Review, details: Snapshot = {}): AuditEvent {
  return { kind, targetType: 'review', target: name, after: { id, scope, ...details } };
}
