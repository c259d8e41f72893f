import type { AuditEntry } from '../../api/audit.ts';
import type { Json, Scope } from '../../api/graphql.ts';
import { asPolicy } from '../../api/policies.ts';
import { scopeText } from '../../parts/names.tsx';
import { Button } from '../../ui/button.tsx';
import { closeDialog, Dialog, showDialog } from '../../ui/dialog.tsx';
import { Excerpt } from '../../ui/layout.tsx';
import { exactTime } from '../../ui/time.tsx';
import { useViewer } from '../../viewer.ts';
import { audit, auditFields, auditKinds, unseenChanges } from '../../words/audit.ts';
import { common } from '../../words/common.ts';
import { inWords } from '../../words/portals.ts';
import { auditValues, signInFailure } from '../../words/records.ts';
import { roles } from '../../words/roles.ts';
import { tokens } from '../../words/tokens.ts';
import { partsOf, renamesBetween } from '../portals/roles/policy-parts.ts';

const MOST_ITEMS = 20;
/** A longer list is told by what it has gained and lost. */
const MOST_COMPARED = 5;
const HIDDEN = /^(id|sessionId|requestId)$/;
/** They say which grant or token it is, so they are shown even if they have not changed. */
const NAMING = /^(grant.*\.(role|scope)|token.*\.name)$/;

function textOf(value: unknown, read: (stored: string) => string = String): string {
  if (Array.isArray(value)) return value.map((item) => textOf(item, read)).join(', ');
  if (typeof value === 'boolean') return value ? audit.yes : audit.no;
  if (typeof value !== 'object' || value === null) return read(String(value ?? ''));
  return Object.entries(value)
    .map(([name, inner]) => `${name} ${textOf(inner)}`)
    .join(' · ');
}

function fieldText(name: string, side: Json, root: string, kind?: string): string {
  const value = side[name];
  if (name === 'reason' && kind === 'signin.failed') return textOf(value, signInFailure);
  if (name === 'expiresAt' && value === null) return common.never;
  if (name === 'permissions' && value === null) return common.all;
  if (name === 'permissions' && Array.isArray(value) && value.length === 0) return tokens.noPermissions;
  if (/^(expiresAt|signsFrom|backedUpAt|dueAt)$/.test(name) && typeof value === 'string') return exactTime(value);
  if (name === 'role' || name === 'permissions') return textOf(value, inWords);
  return name === 'scope' && value
    ? scopeText(value as Scope, root, textOf(side.role))
    : textOf(value, auditValues[name]);
}

/** A policy is told part by part, so that only what has changed in it is shown. */
function inParts({ policy, ...rest }: Json, earlier?: Json | null): Json {
  if (!policy) return rest;
  const renames = renamesBetween(asPolicy(earlier?.policy), asPolicy(policy));
  const renamed = renames.map(([from, to]) => [roles.roleNamed(from), roles.renamedTo(to)]);
  const { permissions, dimensions = [] } = asPolicy(policy) ?? {};
  // As lists, so that a change shows however far down it is.
  const lists = [
    [common.permissions, permissions],
    ...dimensions.map(({ name, values }) => [roles.dimensionNamed(name), values]),
  ].filter(([, list]) => list);
  return { ...rest, ...Object.fromEntries([...renamed, ...partsOf(asPolicy(policy)), ...lists]) };
}

interface Props extends Pick<AuditEntry, 'before' | 'after'> {
  readonly kind?: string;
  /** A name that a list must show, however long it is. */
  readonly first?: string | null | undefined;
  readonly isWhole?: boolean;
}

/** What differs between an entry's before and after. A long list is cut, and opens in a dialog. */
export function Change(props: Props) {
  const { kind = '', first, isWhole } = props;
  const [before, after] = [props.before && inParts(props.before), props.after && inParts(props.after, props.before)];
  const { root } = useViewer();
  let isCut = false;

  function shown(name: string, side: Json, value = side[name]): string {
    if (isWhole || !Array.isArray(value) || value.length <= MOST_ITEMS)
      return fieldText(name, { ...side, [name]: value }, root, kind);
    isCut = true;
    const isFirst = (item: unknown) => Number(`${item}`.toLowerCase() === first?.trim().toLowerCase());
    const items = [...value].sort((a, b) => isFirst(b) - isFirst(a)).slice(0, MOST_ITEMS);
    return `${shown(name, side, items)} +${value.length - MOST_ITEMS}`;
  }

  function changeIn(name: string): string {
    const [old, next] = [before?.[name], after?.[name]];
    if (Array.isArray(old) && Array.isArray(next) && Math.max(old.length, next.length) > MOST_COMPARED) {
      const only = (list: unknown[], other: unknown[]) => {
        const items = list.filter((item) => !other.includes(item));
        return items.length > 0 ? shown(name, {}, items) : '';
      };
      const text = audit.listChange(only(next, old), only(old, next));
      if (text) return text;
    }
    const sides = [before, after].flatMap((side) => (side ? shown(name, side) : []));
    return sides.some(Boolean) ? sides.map((side) => side || '—').join(' → ') : '';
  }

  const names = Object.keys({ ...before, ...after }).filter((name) => !HIDDEN.test(name));
  const differs = (name: string) => JSON.stringify(before?.[name]) !== JSON.stringify(after?.[name]);
  const fields = names
    .map((name) => {
      const isNaming = after && NAMING.test(`${kind}.${name}`);
      return { name, text: differs(name) ? changeIn(name) : isNaming && shown(name, after) };
    })
    .filter(({ text }) => text);
  const showAll = () =>
    showDialog(
      <Dialog title={auditKinds[kind] ?? audit.details} isWide>
        <Excerpt label={audit.details}>
          <Change {...props} isWhole />
        </Excerpt>
        <div class="actions">
          <Button onClick={closeDialog}>{common.close}</Button>
        </div>
      </Dialog>,
    );
  return (
    <span class="change">
      {fields.map(({ name, text }) => (
        <span key={name}>
          <span class="muted">{auditFields[name] ?? name}</span> <bdi>{text}</bdi>{' '}
        </span>
      ))}
      {!fields.some(({ name }) => differs(name)) && <span>{unseenChanges[kind] ?? audit.noFieldDiffers}</span>}
      {isCut && (
        <Button tone="plain" onClick={showAll}>
          {audit.showAll}
        </Button>
      )}
    </span>
  );
}
