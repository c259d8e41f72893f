import { query } from '../api/client.ts';
import { type ManagingSetUp, MEMBERSHIP_MANAGED_BY } from '../api/managed.ts';
import { useLoad } from '../api/use-load.ts';
import { managed } from '../words/managed.ts';

interface Props {
  readonly by: ManagingSetUp | null | undefined;
}

/** Beside a row that a set-up file manages. */
export function ManagedMark({ by }: Props) {
  return by ? (
    <span class="badge wraps" title={by.file ?? undefined}>
      {managed.mark(by.name)}
    </span>
  ) : null;
}

/** It says where to change the thing. */
export function ManagedNotice({ by, warning }: Props & { readonly warning?: string }) {
  if (!by) return null;
  const { name, file, commit } = by;
  return (
    <p class={warning ? 'notice warning' : 'notice'} role="note">
      <span class="address">
        {managed.by(name)}
        {managed.changeIn}
        {file && /^https?:\/\//.test(file) ? (
          <a href={file} rel="noreferrer">
            {file}
          </a>
        ) : (
          <bdi>{file ?? managed.itsFile}</bdi>
        )}
        {commit && managed.commit(commit.replace(/^([\da-f]{12})[\da-f]+$/, '$1'))}
        {managed.end}
        {warning}
      </span>
    </p>
  );
}

/** In a dialog that changes the thing by hand. */
export const ManagedWarning = ({ by }: Props) => <ManagedNotice by={by} warning={managed.willBeUndone} />;

/** In a dialog that deletes it. Its tokens, and what hands gave it, do not come back. */
export const DeletionWarning = ({ by }: Props) => <ManagedNotice by={by} warning={managed.willBeMadeAnew} />;

/** For a page that has not read who manages the membership. A failure shows nothing, so as not to stand in the way. */
export function MembershipWarning(member: { userId: string; group: string }) {
  const { data, isLoading } = useLoad(() => query(MEMBERSHIP_MANAGED_BY, member), member);
  return isLoading && !data ? (
    <span hidden aria-busy="true" />
  ) : (
    <ManagedWarning by={data?.user?.membershipManagedBy} />
  );
}
