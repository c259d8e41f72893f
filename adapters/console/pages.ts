import type { FunctionComponent } from 'preact';
import type { PageName } from './page-paths.ts';
import { ResourceList } from './pages/access/resource-list.tsx';
import { ResourcePage } from './pages/access/resource-page.tsx';
import { AccountPage } from './pages/account/account-page.tsx';
import { AuditPage } from './pages/audit/audit-page.tsx';
import { CheckPage } from './pages/check/check-page.tsx';
import { GroupList } from './pages/groups/group-list.tsx';
import { GroupPage } from './pages/groups/group-page.tsx';
import { OutboxPage } from './pages/outbox/outbox-page.tsx';
import { OverviewPage, seesOverview } from './pages/overview/overview-page.tsx';
import { PortalList } from './pages/portals/portal-list.tsx';
import { PortalPage } from './pages/portals/portal-page.tsx';
import { ReportPage } from './pages/report/report-page.tsx';
import { RequestsPage } from './pages/requests/requests-page.tsx';
import { ReviewList } from './pages/reviews/review-list.tsx';
import { ReviewPage } from './pages/reviews/review-page.tsx';
import { ServiceList } from './pages/services/service-list.tsx';
import { ServicePage } from './pages/services/service-page.tsx';
import { UserList } from './pages/users/user-list.tsx';
import { UserPage } from './pages/users/user-page.tsx';
import type { Viewer } from './viewer.ts';

export const MENU_GROUPS = ['own', 'manage', 'oversee', 'system'] as const;

interface PageEntry {
  readonly group: (typeof MENU_GROUPS)[number];
  readonly Main: FunctionComponent;
  /** Shown in its place when the address has `?id=`. */
  readonly Detail?: FunctionComponent<{ id: string }>;
  isFor(viewer: Viewer): boolean;
}

/** Within its group, the menu lists each in this order. */
export const PAGES: Readonly<Record<PageName, PageEntry>> = {
  account: { group: 'own', Main: AccountPage, isFor: () => true },
  requests: { group: 'own', Main: RequestsPage, isFor: (viewer) => viewer.hasAccounts },
  check: { group: 'own', Main: CheckPage, isFor: () => true },

  users: { group: 'manage', Main: UserList, Detail: UserPage, isFor: (viewer) => viewer.hasDuty('manageUsers') },
  groups: { group: 'manage', Main: GroupList, Detail: GroupPage, isFor: (viewer) => viewer.seesGroups },
  portals: { group: 'manage', Main: PortalList, Detail: PortalPage, isFor: (viewer) => viewer.seesPortals },
  access: {
    group: 'manage',
    Main: ResourceList,
    Detail: ResourcePage,
    isFor: (viewer) =>
      viewer.administered.length > 0 || viewer.hasDuty('registerResource') || viewer.hasDuty('checkAccess'),
  },
  services: { group: 'manage', Main: ServiceList, Detail: ServicePage, isFor: (viewer) => viewer.configures },

  overview: { group: 'oversee', Main: OverviewPage, isFor: seesOverview },
  reviews: { group: 'oversee', Main: ReviewList, Detail: ReviewPage, isFor: (viewer) => viewer.seesReviews },
  report: {
    group: 'oversee',
    Main: ReportPage,
    isFor: (viewer) => viewer.administered.length > 0 || viewer.seesPortals,
  },
  audit: { group: 'oversee', Main: AuditPage, isFor: (viewer) => viewer.hasDuty('audit') },

  outbox: { group: 'system', Main: OutboxPage, isFor: ({ me }) => me.isSuperAdmin },
};
