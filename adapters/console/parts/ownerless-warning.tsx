import { useRef } from 'preact/hooks';
import { query } from '../api/client.ts';
import type { VariablesOf } from '../api/graphql.ts';
import { OWNERLESS_AFTER, type Ownerless } from '../api/ownership.ts';
import { useLoad } from '../api/use-load.ts';
import { Checking } from '../ui/dialog.tsx';
import { exactTime } from '../ui/time.tsx';
import { ownership } from '../words/ownership.ts';
import { MOST_NAMED, UntoldClients } from './untold-clients.tsx';

type Loss = VariablesOf<typeof OWNERLESS_AFTER>;

export const kindOf = ({ kind, scope }: Ownerless): string =>
  kind === 'RESOURCE' ? (Object.keys(scope ?? {})[0] ?? '') : kind === 'PORTAL' ? ownership.portal : ownership.group;

function nameOf(it: Ownerless): string {
  const name = `${kindOf(it)} ${it.name}`;
  return it.startsAt ? ownership.from(name, exactTime(it.startsAt)) : name;
}

/** Null if there is nothing to warn of. */
export async function warningOfLoss(loss: Loss, isLater = false): Promise<string | null> {
  const { items, hasMore } = (await query(OWNERLESS_AFTER, loss)).ownerlessAfter;
  if (items.length === 0) return hasMore ? ownership.unknown : null;
  return ownership.leaves(items.slice(0, MOST_NAMED).map(nameOf), hasMore || items.length > MOST_NAMED, isLater);
}

/** In a dialog that takes access away, it names what would be left with nobody in charge. */
export function OwnerlessWarning({ after }: { after: Loss | (() => Promise<Loss>) }) {
  // Read once, and not again after each change that a bulk dialog makes.
  const read = useRef<Promise<string | null> | null>(null);
  const ask = async () => warningOfLoss(typeof after === 'function' ? await after() : after);
  const { data, error } = useLoad(() => (read.current ??= ask()), null);
  const warning = error ? ownership.unknown : data;
  if (warning === undefined) return <Checking />;
  return warning === null ? null : (
    <p class="notice warning" role="status">
      {warning}
    </p>
  );
}

export function ShutOutWarnings({ userIds }: { userIds: string[] }) {
  return (
    <>
      <OwnerlessWarning after={{ userIds }} />
      <UntoldClients of={{ userIds }} />
    </>
  );
}

export function DemotionWarnings({ userIds }: { userIds: string[] }) {
  return (
    <>
      <OwnerlessWarning after={{ superAdminIds: userIds }} />
      <UntoldClients of={{ userIds }} />
    </>
  );
}
