/** From Gatehouse's root. The server answers each with the same shell. `/users` is taken by Apollo's API. */
export const PAGE_PATHS = {
  account: '/',
  portals: '/console/portals',
  requests: '/console/requests',
  users: '/console/users',
  groups: '/console/groups',
  access: '/console/access',
  check: '/console/check',
  overview: '/console/overview',
  report: '/console/report',
  reviews: '/console/reviews',
  services: '/console/services',
  audit: '/console/audit',
  outbox: '/console/outbox',
} as const;

export type PageName = keyof typeof PAGE_PATHS;
