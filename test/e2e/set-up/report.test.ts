import { asMarkdown, asText } from '../../../adapters/set-up/report/formats.ts';
import { sectionsOf } from '../../../adapters/set-up/report/sections.ts';
import { NO_ACCESS_CHANGES } from '../../../domain/access/access-summary.ts';
import { shortened } from '../../../domain/set-up/plan.ts';

const NOTHING = {
  managedCount: 0,
  mistakes: [],
  refusals: [],
  failedExpectations: [],
  changes: [],
  drift: [],
  notes: [],
  access: NO_ACCESS_CHANGES,
};
const created = (name) => ({
  action: 'create',
  kind: 'group',
  name,
  path: [],
  fields: [{ field: 'manager', after: name }],
});
const gaining = (line) => ({ ...NO_ACCESS_CHANGES, gains: { ...line, lines: [line], moreLines: 0 } });

function planWith(text) {
  const [mistake, note] = [
    { file: text, line: 1, message: text },
    { kind: 'group', name: text, message: text },
  ];
  const access = gaining({ permission: text, scope: { [text]: text }, holders: [text], people: 1, services: 0 });
  return {
    ...NOTHING,
    name: text,
    changes: [created(text)],
    refusals: [mistake],
    failedExpectations: [mistake],
    drift: [note],
    notes: [note],
    access,
  };
}

test("users' text stays inside a fence of the Markdown, and on its own line of a terminal", () => {
  const [odd, plain] = [planWith('\n```\n@all <img src=x> [a](b)\r\u001b[2J\u202e\u2028'), planWith('a')].map(
    sectionsOf,
  );
  const outsideFences = (sections) =>
    asMarkdown(sections)
      .split(/^ {0,3}```.*$/m)
      .filter((_, i) => i % 2 === 0);
  expect(outsideFences(odd)).toEqual(outsideFences(plain));
  expect(asText(odd).split(/[\p{Cc}\p{Cf}\p{Zl}]/u)).toHaveLength(asText(plain).split('\n').length);
});

test('refused changes are listed, unless all are refused', () => {
  const refusals = [{ file: 'a.yaml', line: 2, message: 'You may not.' }];
  const told = (changes) => asText(sectionsOf({ ...NOTHING, refusals, changes }));
  expect(told([created('a'), created('b')])).toContain('a.yaml:2: You may not.');
  expect(told([created('a')])).toContain('Applying takes more rights');
});

test('many holders are summed up', () => {
  const access = gaining({
    permission: 'view',
    scope: { _portal: 'wiki' },
    holders: ['ann', 'bob'],
    people: 1200,
    services: 1,
  });
  expect(asText(sectionsOf({ ...NOTHING, access }))).toContain(
    '+ view on portal "wiki": 1,200 people and 1 service, among them ann, bob',
  );
});

test('the Markdown of a large plan fits in a comment, and still tells who gains', () => {
  const changes = Array.from({ length: 5000 }, (_, i) => created(`group-${i}`));
  const markdown = asMarkdown(sectionsOf({ ...planWith('a'.repeat(70_000)), changes }));
  expect(markdown.length).toBeLessThan(65_000);
  expect(markdown).toMatch(/more lines are left out.*### Gains, for 1 person.*Plan: 5,000 to create/s);
});

test('a plan that is too long to be sent lists what fits, and still counts every change', () => {
  const whole: any = { ...NOTHING, isApplied: true, changes: Array.from({ length: 100 }, (_, i) => created(`g${i}`)) };
  expect(shortened(whole, JSON.stringify(whole).length + 1)).toBe(whole);
  const { moreChanges, ...listed } = shortened(whole, 2000);
  expect(JSON.stringify(listed).length).toBeLessThanOrEqual(2000);
  expect(asText(sectionsOf({ ...listed, moreChanges } as any))).toMatch(
    /\+ group g0\n.*more changes.*Applied: 100 created/s,
  );
});
