// What has happened in the company, so that there is a past to ask about.
import type { Call } from '../../../application/use-case/call.ts';
import type { UseCases } from '../../../application/use-cases.ts';
import { LEAVER } from './company.ts';

interface Stage {
  readonly useCases: UseCases;
  readonly admin: Call;
  as(username: string): Promise<Call>;
}

const RELEASE = { role: 'ReleaseNamespace', on: { app: 'shop', env: 'PRO' } };

async function ask({ useCases, as }: Stage, username: string, minutes: number, reason: string): Promise<string> {
  return (await useCases.requestAccess({ ...RELEASE, minutes, reason }, await as(username))).id;
}

async function decide({ useCases, as }: Stage, id: string, approve: boolean, note?: string): Promise<void> {
  await useCases.decideRequest({ id, approve, note }, await as('li.wei'));
}

/** How many days ago the leaver left. */
export const LAST_DAY = 2;

/** By how many days ago. */
export const EVENTS: Readonly<Record<number, (stage: Stage) => Promise<unknown>>> = {
  11: ({ useCases, admin }) => useCases.addGroupMembers({ group: 'release-managers', userIds: [LEAVER] }, admin),
  9: async (stage) => decide(stage, await ask(stage, 'kavya.nair', 24 * 60, 'Checkout times out, incident 4127'), true),
  7: async (stage) =>
    decide(
      stage,
      await ask(stage, 'noah.fischer', 7 * 24 * 60, 'It would be handy'),
      false,
      'Ask for the hour of a release.',
    ),
  5: async (stage) => decide(stage, await ask(stage, 'sun.hao', 8 * 60, '发布优惠券配置，工单 5310'), true),
  [LAST_DAY]: ({ useCases, admin }) => useCases.offboardUser({ userId: LEAVER, note: 'Last day, ticket 881' }, admin),
  0: (stage) => ask(stage, 'ben.carter', 60, 'Roll back the banner flag, incident 4203'),
};
