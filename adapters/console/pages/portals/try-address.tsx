import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import type { Denial } from '../../api/access.ts';
import { query } from '../../api/client.ts';
import type { ResultOf, VariablesOf } from '../../api/graphql.ts';
import { type Portal, TRY_ADDRESS } from '../../api/portals.ts';
import { useLoad } from '../../api/use-load.ts';
import { suggestCallers } from '../../parts/suggestions.ts';
import { TextField } from '../../ui/fields.tsx';
import { Form, textOf } from '../../ui/form.tsx';
import { Section } from '../../ui/layout.tsx';
import { Picker } from '../../ui/picker.tsx';
import { Loaded } from '../../ui/states.tsx';
import { exactTime } from '../../ui/time.tsx';
import { lifetimes } from '../../words/lifetimes.ts';
import { portals } from '../../words/portals.ts';
import { explained } from '../../words/reasons.ts';
import { strictestOf } from './sign-in-age.tsx';

type Trial = ResultOf<typeof TRY_ADDRESS>['tryAddress'];
type Asked = VariablesOf<typeof TRY_ADDRESS>;

function whyNot({ cause, expiredGrant }: Denial): string {
  if (!expiredGrant?.expiresAt) return portals.whyNot[cause];
  const { subject, expiresAt } = expiredGrant;
  return portals.entryExpired(exactTime(expiresAt), subject.kind === 'GROUP' ? subject.name : null);
}

function why({ area, decision: { grant }, denial }: Trial['areas'][number]): string {
  if (area.public) return portals.why.public;
  if (denial) return whyNot(denial);
  if (!grant) return portals.why.superAdmin;
  return grant.subject.kind === 'GROUP' ? portals.why.group(grant.subject.name) : portals.why.own;
}

function Verdict({ allowed, explanation, portal, areas, children }: Trial & { children: ComponentChildren }) {
  const recentMinutes = strictestOf(areas);
  const denial = areas.find((trial) => !trial.area.public && trial.denial)?.denial;
  const remedy = denial && portals.remedies[denial.cause];
  return (
    <div class={allowed ? 'notice trial' : 'notice error trial'} role="status">
      <strong>{allowed ? portals.passes : portals.refused}</strong>
      {areas.length > 1 && <p>{portals.severalAreas}</p>}
      {areas.map((trial) => (
        <p key={trial.area.name}>{portals.inArea(trial.area.name, portal?.title ?? '') + why(trial)}</p>
      ))}
      {remedy && <p>{remedy}</p>}
      {allowed && areas.some((trial) => trial.secondFactor) && <p>{portals.withFactorOnly}</p>}
      {allowed && recentMinutes && <p>{lifetimes.withRecentSignInOnly(recentMinutes)}</p>}
      {explanation && <small>{explained(explanation)}</small>}
      {children}
    </div>
  );
}

/** A path starts at the portal's address, as an area's does. One that was copied with the prefix is taken as it is. */
function addressAt({ url }: Portal, typed: string): string {
  if (!typed.startsWith('/')) return typed;
  const { origin } = new URL(url);
  const hasPrefix = `${(origin + typed).split(/[?#]/)[0]}/`.startsWith(`${url}/`);
  return (hasPrefix ? origin : url) + typed;
}

/** It is asked again after each change on the page. */
function Answer({ portal, typed }: { portal: Portal | undefined; typed: Asked }) {
  const asked = { ...typed, url: portal ? addressAt(portal, typed.url) : typed.url };
  const loading = useLoad(async () => (await query(TRY_ADDRESS, asked)).tryAddress, asked);
  return (
    <Loaded from={loading}>
      {(trial) => <Verdict {...trial}>{asked.url !== typed.url && <small class="address">{asked.url}</small>}</Verdict>}
    </Loaded>
  );
}

/** On a portal's page it asks for whom, and on a person's page it is for them. */
export function TryAddress({ portal, userId }: { portal?: Portal; userId?: string }) {
  const [[asked, attempt], setAsked] = useState<[Asked | null, number]>([null, 0]);
  const ask = (values: FormData): void => {
    const url = textOf(values, 'url').trim();
    setAsked([{ url, userId: userId ?? (textOf(values, 'userId').trim() || undefined) }, attempt + 1]);
  };
  return (
    <Section title={portals.tryIt} about={portals.aboutTrying}>
      <Form action={portals.try} isQuestion onSubmit={ask}>
        <div class="fields roomy">
          <TextField name="url" label={portals.url} initial={portal ? `${portal.url}/` : ''} required />
          {portal && <Picker name="userId" label={portals.as} hint={portals.asHint} suggest={suggestCallers} />}
        </div>
      </Form>
      {asked && <Answer key={attempt} portal={portal} typed={asked} />}
    </Section>
  );
}
