const PATHS = {
  account: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8M5 20c.6-3.2 3.3-5 7-5s6.4 1.8 7 5',
  portals: 'M6 20V11a6 6 0 0 1 12 0v9M3.5 20h17M12 5v15M14.5 13.5h.01',
  users: 'M4 5h16v14H4zM9.5 9a1.7 1.7 0 1 0 .01 0M6.5 16c.5-2 5.5-2 6 0M15 10h2.5M15 13.5h2.5',
  groups: 'M9 5a3 3 0 1 0 .01 0M3 19c.4-3 2.8-5 6-5s5.6 2 6 5M16 5.3a3 3 0 0 1 0 5.4M18 14.5c1.7.8 2.8 2.4 3 4.5',
  access: 'M4 4h16v16H4zM4 9.5h16M4 15h16M10 4v16',
  check: 'M12 3l7.5 3v6c0 4.3-3 7.5-7.5 9-4.5-1.5-7.5-4.7-7.5-9V6zM9 12l2.2 2.2L15.2 10',
  services: 'M4 4.5h16v6H4zM4 13.5h16v6H4zM7.5 7.5h.01M7.5 16.5h.01',
  audit: 'M12 3.5a8.5 8.5 0 1 0 .01 0M12 7.5V12l3 2',
  requests: 'M4 13l2.5-8h11L20 13v6H4zM4 13h4.5l1 2.5h5l1-2.5H20',
  overview: 'M4 4h7v9H4zM14 4h6v5h-6zM14 12h6v8h-6zM4 16h7v4H4z',
  report: 'M6 3.5h8.5L19 8v12.5H6zM14 3.5V8.5h5M9 12.5h7M9 16h7',
  reviews: 'M4 6.5l1.5 1.5 3-3M4 12.5l1.5 1.5 3-3M4.5 18.5h3M12 6.5h8M12 12.5h8M12 18.5h8',
  outbox: 'M20.5 3.5L3.5 10.5l6.5 3.5 3.5 6.5zM20.5 3.5L10 14',
  code: 'M8 7l-5 5 5 5M16 7l5 5-5 5M13.5 5l-3 14',
  yes: 'M5 12.5l4.5 4.5L19 7.5',
  no: 'M6.5 6.5l11 11M17.5 6.5l-11 11',
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
