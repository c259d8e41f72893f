import type { Leaver } from '../../api/leavers.ts';
import { Badge, Section } from '../../ui/layout.tsx';
import { Table } from '../../ui/table.tsx';
import { Time } from '../../ui/time.tsx';
import { clientSessions } from '../../words/client-sessions.ts';

const TONES = { TO_COME: '', UNDELIVERED: 'warning', IMPOSSIBLE: 'bad' } as const;

export function RemainingSessions({ clients, hasMoreClients }: Leaver) {
  return (
    <Section title={clientSessions.title}>
      {hasMoreClients && <p class="notice">{clientSessions.more}</p>}
      <Table
        label={clientSessions.title}
        rows={clients}
        keyOf={({ client }) => client.name}
        empty={clientSessions.none}
        columns={[
          [clientSessions.client, ({ client }) => <bdi>{client.title}</bdi>],
          [clientSessions.signedIn, ({ signedInAt }) => <Time at={signedInAt} />],
          [clientSessions.logout, ({ logout }) => <Badge tone={TONES[logout]}>{clientSessions.states[logout]}</Badge>],
        ]}
      />
    </Section>
  );
}
