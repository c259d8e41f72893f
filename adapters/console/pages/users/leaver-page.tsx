import { query } from '../../api/client.ts';
import type { Leaver } from '../../api/leavers.ts';
import { LEAVER, OFFBOARD_USER } from '../../api/leavers.ts';
import { GROUPS_NOT_HANDED_ON } from '../../api/ownership.ts';
import { mutateOn, shownUser } from '../../api/stale.ts';
import { useLoad } from '../../api/use-load.ts';
import { Found } from '../../parts/found.tsx';
import { Origin, Person, ScopeChips, Status, SubjectName } from '../../parts/names.tsx';
import { suggestUsers } from '../../parts/suggestions.ts';
import { MOST_NAMED } from '../../parts/untold-clients.tsx';
import { TextField } from '../../ui/fields.tsx';
import { Form, textOf } from '../../ui/form.tsx';
import { Badge, Facts, Heading, Section } from '../../ui/layout.tsx';
import { Picker } from '../../ui/picker.tsx';
import { Table } from '../../ui/table.tsx';
import { Time } from '../../ui/time.tsx';
import { toast } from '../../ui/toast.tsx';
import { useWarnings } from '../../ui/warnings.tsx';
import { audit } from '../../words/audit.ts';
import { clientSessions } from '../../words/client-sessions.ts';
import { common } from '../../words/common.ts';
import { leaver } from '../../words/leavers.ts';
import { ownership } from '../../words/ownership.ts';
import { requests } from '../../words/requests.ts';
import { Change } from '../audit/change.tsx';
import { RemainingSessions } from './remaining-sessions.tsx';

function Charges({ soleGrants, otherGrants, otherGrantCount, managedGroups, hasMoreSoleGrants }: Leaver) {
  const rows = [
    ...[...soleGrants, ...otherGrants].map((grant) => ({
      key: grant.id,
      role: <Origin grant={grant} />,
      of: <ScopeChips scope={grant.scope} role={grant.role} />,
    })),
    ...managedGroups.map((name) => ({
      key: `group ${name}`,
      role: <Badge>{leaver.manager}</Badge>,
      of: <SubjectName kind="GROUP" name={name} />,
    })),
  ];
  return (
    <Section title={leaver.sole} about={otherGrantCount > 0 ? ownership.withOthers(otherGrantCount) : undefined}>
      {hasMoreSoleGrants && <p class="notice">{leaver.moreSole}</p>}
      <Table
        label={leaver.sole}
        rows={rows}
        keyOf={({ key }) => key}
        empty={leaver.nothingSole}
        columns={[
          [common.role, ({ role }) => role],
          [common.scope, ({ of }) => of],
        ]}
      />
    </Section>
  );
}

function Records({ records }: Leaver) {
  return (
    <Section title={leaver.record}>
      <Table
        label={leaver.record}
        rows={records}
        keyOf={({ at }) => at}
        empty={null}
        columns={[
          [audit.time, ({ at }) => <Time at={at} isExact />],
          [audit.actor, ({ by }) => <bdi>{by}</bdi>],
          [audit.details, ({ details }) => <Change before={null} after={details} />],
        ]}
      />
    </Section>
  );
}

function Details(found: Leaver) {
  const { user, sessions, tokens, openRequests, services, soleGrants, managedGroups, records } = found;
  const untold = found.clients.flatMap(({ client, logout }) => (logout === 'IMPOSSIBLE' ? client.title : []));
  const hasCharges = soleGrants.length + managedGroups.length > 0;
  const isOffboarded = !user.enabled && records.length > 0;
  const isFinished = isOffboarded && !hasCharges && sessions + tokens + openRequests === 0;
  const warnings = useWarnings(ownership.offboardAnyway);
  const warningsOf = async (successor: string | undefined): Promise<string[]> => {
    if (!successor) return hasCharges ? [ownership.noSuccessor] : [];
    if (managedGroups.length === 0) return [];
    const left = (await query(GROUPS_NOT_HANDED_ON, { userId: user.userId, successor })).groupsNotHandedOn;
    return left.length > 0 ? [ownership.notHandedOn(successor, left)] : [];
  };
  const offboard = async (values: FormData): Promise<void> => {
    const successor = textOf(values, 'successor').trim() || undefined;
    if (warnings.isHeldBack(await warningsOf(successor))) return;
    await mutateOn(shownUser(user), OFFBOARD_USER, {
      userId: user.userId,
      successor,
      note: textOf(values, 'note'),
    });
    warnings.isHeldBack([]);
    toast(leaver.done(user.name));
  };
  return (
    <>
      <Heading title={leaver.title(user.name)} parent="users" about={leaver.about} />
      {found.isApolloSuperAdmin && <p class="notice warning">{leaver.apolloSuperAdmin}</p>}
      <div class="panel">
        <Facts
          of={[
            [common.kinds.USER, <Person key="person" {...user} />],
            [requests.status, <Status key="status" {...user} />],
            [leaver.sessions, `${sessions}`],
            [leaver.tokens, `${tokens}`],
            [leaver.requests, `${openRequests}`],
            [leaver.services, services.join(', ')],
          ]}
        />
        {services.length > 0 && <p class="hint">{leaver.rotate}</p>}
      </div>
      <RemainingSessions {...found} />
      <Charges {...found} />
      {isFinished ? (
        <p class="notice">{leaver.already}</p>
      ) : (
        <div class="panel">
          <Form
            key={records.length}
            action={warnings.action ?? (isOffboarded ? leaver.again : leaver.action)}
            isDestructive
            onSubmit={offboard}
          >
            {untold.length > 0 && (
              <p class="notice warning">
                {clientSessions.untold(untold.slice(0, MOST_NAMED), untold.length > MOST_NAMED)}
              </p>
            )}
            <div class="fields roomy">
              {hasCharges && (
                <Picker
                  name="successor"
                  field="userId"
                  label={leaver.successor}
                  hint={leaver.successorHint}
                  suggest={suggestUsers}
                />
              )}
              <TextField name="note" label={requests.note} hint={leaver.noteHint} />
            </div>
            {warnings.notices}
          </Form>
        </div>
      )}
      {records.length > 0 && <Records {...found} />}
    </>
  );
}

export function LeaverPage({ id }: { id: string }) {
  const loading = useLoad(async () => (await query(LEAVER, { userId: id })).leaver, id);
  return (
    <Found id={id} parent="users" from={loading}>
      {(found) => <Details {...found} />}
    </Found>
  );
}
