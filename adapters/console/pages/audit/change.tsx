import type { AuditEntry } from '../../api/audit.ts';

const MOST_ITEMS = 20;

function textOf(value: unknown): string {
  if (Array.isArray(value)) {
    const rest = value.length - MOST_ITEMS;
    return value.slice(0, MOST_ITEMS).map(textOf).join(', ') + (rest > 0 ? ` +${rest}` : '');
  }
  if (typeof value !== 'object' || value === null) return String(value ?? '');
  const attributes = Object.entries(value).map(([name, inner]) => `${name} ${textOf(inner)}`);
  return attributes.join(' · ') || '{}';
}

/** What differs between an entry's before and after. The export has both in full. */
export function Change({ before, after }: Pick<AuditEntry, 'before' | 'after'>) {
  const changes = Object.keys({ ...before, ...after })
    .filter(
      (name) => !/^(id|sessionId)$/.test(name) && JSON.stringify(before?.[name]) !== JSON.stringify(after?.[name]),
    )
    .map((name) => ({ name, sides: [before, after].flatMap((side) => (side ? textOf(side[name]) : [])) }))
    .filter(({ sides }) => sides.some(Boolean));
  return (
    <span class="change">
      {changes.map(({ name, sides }) => (
        <span key={name}>
          <span class="muted">{name}</span> <bdi>{sides.map((side) => side || '—').join(' → ')}</bdi>{' '}
        </span>
      ))}
    </span>
  );
}
