// A part of the company that a set-up file manages.

import type { ApplyRequest } from '../../../domain/set-up/plan.ts';
import type { SetUp } from '../../../domain/set-up/set-up.ts';

const PLATFORM: SetUp = {
  name: 'platform',
  groups: { 'on-call': { members: ['jonas.lind', 'liu.yang'] } },
  services: { pager: { description: 'Opens incidents from alerts' } },
  portals: {
    incidents: {
      title: 'Incident desk',
      owners: [{ user: 'jonas.lind' }],
      policy: {
        permissions: ['view', 'open', 'resolve'],
        roles: { reporter: { permissions: ['view', 'open'] }, responder: { permissions: ['view', 'open', 'resolve'] } },
      },
    },
  },
  grants: [
    { to: { group: 'on-call' }, portal: 'incidents' },
    { to: { group: 'on-call' }, portal: 'incidents', role: 'responder' },
    { to: { service: 'pager' }, portal: 'incidents', role: 'reporter' },
  ],
  expect: [{ service: 'pager', cannot: 'resolve', portal: 'incidents' }],
};

export const PLATFORM_RUN: ApplyRequest = {
  setUp: PLATFORM,
  file: 'https://git.example.com/platform/access/platform.yaml',
  commit: '4f9c2e1',
};
