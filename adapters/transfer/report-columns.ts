// The access report as a table. The console shares it with the command line, so it takes the types of either.

type Time = number | string;

interface Line {
  readonly holder: string;
  readonly name: string | null;
  readonly permissions: readonly string[];
  readonly ifOwner?: readonly string[];
  readonly grant: {
    readonly subject: { readonly kind: string; readonly name: string };
    readonly role: string;
    readonly scope: Readonly<Record<string, string>>;
    readonly expiresAt: Time | null;
    readonly createdAt: Time;
    readonly createdBy: string;
    readonly renewedBy?: string | null;
    readonly reason?: string | null;
  } | null;
  readonly startedAt: Time | null;
  readonly endedAt: Time | null;
  readonly addedBy: string | null;
  readonly addedAt: Time | null;
  readonly email: string | null;
  readonly source: string | null;
  readonly signIn: { readonly lastSignInAt: Time | null; readonly hasSecondFactor: boolean | null } | null;
}

export const REPORT_COLUMNS = [
  'holder',
  'name',
  'role',
  'permissions',
  'scope',
  'through',
  'until',
  'givenBy',
  'givenAt',
  'renewedBy',
  'reason',
  'heldFrom',
  'heldUntil',
  'addedBy',
  'addedAt',
  'email',
  'source',
  'lastSignInAt',
  'secondFactor',
] as const;

const iso = (time: Time | null): string => (time === null ? '' : new Date(time).toISOString());

function grantCells({ holder, name, permissions, ifOwner = [], grant }: Line): string[] {
  if (!grant) {
    const all = permissions.join(' ') || "(all but portals' own)";
    return [holder, name ?? '', '(super admin)', all, '(everything)', '', '', '', '', '', ''];
  }
  const { subject, role, scope, expiresAt, createdBy, createdAt, renewedBy, reason } = grant;
  const where = Object.entries(scope).map(([dimension, value]) => `${dimension}=${value}`);
  const through = subject.kind.toLowerCase() === 'group' ? subject.name : '';
  return [
    holder,
    name ?? '',
    role,
    [...permissions, ...ifOwner.map((permission) => `${permission}(own)`)].join(' '),
    where.join(' ') || '(everything)',
    through,
    iso(expiresAt),
    createdBy,
    iso(createdAt),
    renewedBy ?? '',
    reason ?? '',
  ];
}

function signInCells({ signIn }: Line): string[] {
  if (!signIn) return ['', ''];
  const { lastSignInAt, hasSecondFactor } = signIn;
  return [iso(lastSignInAt) || '(none)', hasSecondFactor === null ? '(not known)' : hasSecondFactor ? 'yes' : 'no'];
}

/** `to` is the end of the period, or null for a report on one instant. */
export function reportCells(line: Line, to: Time | null): string[] {
  const { startedAt, endedAt, addedBy, addedAt, email, source } = line;
  const cells = grantCells(line);
  cells.push(iso(startedAt), iso(endedAt ?? to), addedBy ?? '', iso(addedAt), email ?? '', source ?? '');
  return cells.concat(signInCells(line));
}
