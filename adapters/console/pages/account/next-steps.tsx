import { query } from '../../api/client.ts';
import { FIRST_STEPS } from '../../api/setup.ts';
import { useLoad } from '../../api/use-load.ts';
import { Link } from '../../router.tsx';
import { Badge, Section } from '../../ui/layout.tsx';
import { useViewer } from '../../viewer.ts';
import { account } from '../../words/account.ts';
import { common } from '../../words/common.ts';

/** Shown until there are people and a resource. The third step is not needed behind a proxy. */
export function NextSteps() {
  const { root, hasLocalAccounts } = useViewer();
  const { data, isLoading } = useLoad(() => query(FIRST_STEPS, {}), null);
  if (!data) return <div aria-busy={isLoading} />;
  const [hasPeople, hasResource] = [data.searchUsers.hasMore, data.resources.items.length > 0];
  if (hasPeople && hasResource) return null;
  const steps = [
    { to: 'users', isDone: hasPeople, ...(hasLocalAccounts ? account.addPeople : account.invitePeople) },
    { to: 'access', isDone: hasResource, ...account.registerResource(root) },
    { to: 'services', isDone: data.services.items.length > 0, ...account.connectPortal },
  ] as const;
  return (
    <Section title={account.nextSteps}>
      <ol class="steps">
        {steps.map(({ to, isDone, title, detail }) => (
          <li key={to}>
            <Link to={to}>{title}</Link> {isDone && <Badge tone="good">{common.done}</Badge>}
            <p class="muted">{detail}</p>
          </li>
        ))}
      </ol>
    </Section>
  );
}
