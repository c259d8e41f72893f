// What a plan says, for any format. Users' text is only ever in a section's lines, never in a heading.
import type { AccessSummary, HeadCount, SummaryLine } from '../../../domain/access/access-summary.ts';
import { describeScope, type Scope } from '../../../domain/access/scope.ts';
import { nameInEnglish } from '../../../domain/reasons/terms.ts';
import { countOf, MAX_REMARKS, SET_UP_ACTIONS, type SetUpChange, type SetUpNote } from '../../../domain/set-up/plan.ts';
import { describeMistake, type FileMistake } from '../files/mistakes.ts';
import { describeRemoval, type PlacedPlan } from './placed-plan.ts';

export interface Section {
  readonly heading: string;
  readonly lines: readonly string[];
}

const ACTIONS = {
  create: { mark: '+', planned: 'to create', done: 'created' },
  update: { mark: '~', planned: 'to change', done: 'changed' },
  remove: { mark: '-', planned: 'to remove', done: 'removed' },
  adopt: { mark: '>', planned: 'to adopt', done: 'adopted' },
  release: { mark: '<', planned: 'to release', done: 'released' },
} satisfies Record<SetUpChange['action'], object>;

const count = (number: number): string => number.toLocaleString('en');
const counted = (number: number, one: string, many: string): string[] =>
  number > 0 ? [`${count(number)} ${number === 1 ? one : many}`] : [];
const heads = ({ people, services }: HeadCount): string =>
  [...counted(people, 'person', 'people'), ...counted(services, 'service', 'services')].join(' and ');

const listed = (heading: string, lines: readonly string[]): Section[] => (lines.length > 0 ? [{ heading, lines }] : []);
const saying = (isSo: boolean, heading: string): Section[] => (isSo ? [{ heading, lines: [] }] : []);

function linesOf({ action, kind, name, fields }: SetUpChange): string[] {
  const aside = action === 'adopt' ? ' (adopted)' : action === 'release' ? ' (no longer managed)' : '';
  const details = fields.map(({ field, before, after }) => {
    const was = action === 'create' ? '' : `${JSON.stringify(before)} -> `;
    return `    ${field}: ${was}${JSON.stringify(after)}`;
  });
  return [`${ACTIONS[action].mark} ${kind} ${name}${aside}`, ...details];
}

function describeRight(line: SummaryLine): string {
  const { permission, scope, ifOwner, isRole, holders } = line;
  const right = `${isRole ? 'the role ' : ''}${nameInEnglish(permission)} on ${describeScope(scope)}${ifOwner ? ', on what they own' : ''}`;
  const isCut = line.people + line.services > holders.length;
  return `${right}: ${isCut ? `${heads(line)}, among them ` : ''}${holders.join(', ')}`;
}

function accessSection(summary: AccessSummary, title: string, mark: string): Section[] {
  const more = counted(summary.moreLines, 'more permission', 'more permissions').map((it) => `  and ${it}`);
  return listed(`${title}, for ${heads(summary)}`, [
    ...summary.lines.map((line) => `${mark} ${describeRight(line)}`),
    ...more,
  ]);
}

const areas = (scopes: readonly Scope[], mark: string): string[] => scopes.map((it) => `${mark} ${describeScope(it)}`);
const notes = (all: readonly SetUpNote[]): string[] =>
  all.map(({ kind, name, message }) => `! ${kind} ${name}: ${message}`);
const mistakes = (all: readonly FileMistake[]): string[] => all.map((it) => `! ${describeMistake(it)}`);

function summaryOf(plan: PlacedPlan): string {
  const { changes, isApplied } = plan;
  if (changes.length === 0) return 'No changes.';
  const counts = SET_UP_ACTIONS.flatMap((action) => {
    const word = ACTIONS[action][isApplied ? 'done' : 'planned'];
    return counted(countOf(plan, action), word, word);
  });
  return `${isApplied ? 'Applied' : 'Plan'}: ${counts.join(', ')}.`;
}

/** A job that may only read is refused every change, and a list would only repeat them. */
function refusalSections({ refusals, changes }: PlacedPlan): Section[] {
  const isForReader = refusals.length > 0 && refusals.length >= Math.min(changes.length, MAX_REMARKS);
  if (isForReader) return saying(true, 'Applying takes more rights than this plan was made with.');
  return listed('Changes that you may not apply', mistakes(refusals));
}

export const mistakeSections = (all: readonly FileMistake[]): Section[] => listed('Mistakes', mistakes(all));

export function sectionsOf(plan: PlacedPlan): Section[] {
  const { access, changes } = plan;
  const reachesNobody =
    access.gains.lines.length + access.losses.lines.length + access.openedAreas.length + access.closedAreas.length ===
    0;
  return [
    ...listed('Changes', changes.flatMap(linesOf)),
    ...saying(
      plan.moreChanges !== undefined,
      'There are more changes than a server lists. The last line counts them all.',
    ),
    ...listed('Areas that become public, so that anyone may enter', areas(access.openedAreas, '+')),
    ...listed('Areas that stop being public', areas(access.closedAreas, '-')),
    ...accessSection(access.gains, 'Gains', '+'),
    ...accessSection(access.losses, 'Losses', '-'),
    ...saying(changes.length > 0 && reachesNobody && !access.hasHidden, 'Nobody gains or loses a permission.'),
    ...saying(access.hasHidden, 'This also changes access that you may not see.'),
    ...listed('Changed since the set-up was last applied', notes(plan.drift)),
    ...listed('Left alone', notes(plan.notes)),
    ...refusalSections(plan),
    ...listed('Expectations that fail', mistakes(plan.failedExpectations)),
    ...saying(plan.removesMost && !plan.isApplied, describeRemoval(plan)),
    ...saying(true, summaryOf(plan)),
  ];
}
