import type { ItemStatus } from '../../../application/reviews/item-views.ts';
import type { EvidenceItem } from '../../../application/reviews/read-review-evidence.ts';
import { describeScope, type Scope } from '../../../domain/access/scope.ts';
import { isOfCompany, type Review } from '../../../domain/reviews/review.ts';
import { isNeverUsed, unusedSince } from '../../../domain/reviews/review-item.ts';
import { evidencePaths } from '../../console/evidence-paths.ts';
import { inUtc } from '../../notices/request-letters.ts';
import { type Html, html } from '../pages/html.ts';
import { type PageContext, renderPage } from '../pages/layout.ts';
import { dayOf } from './csv.ts';
import { type Counts, LISTED, type Summary } from './summary.ts';
import { SUMMARY_WORDS, type SummaryWords, whySpared } from './summary-words.ts';

type Row = readonly string[];

const DECIDED = ['kept', 'removed', 'task', 'done'] as const;

const number = (count = 0): string => count.toLocaleString('en');

const cells = (row: Row): Html[] => row.map((text) => html`<td><bdi>${text}</bdi></td>`);

const table = (heads: Row, rows: readonly Row[]): Html => html`<table>
<thead><tr>${heads.map((head) => html`<th scope="col">${head}</th>`)}</tr></thead>
<tbody>${rows.map((row) => html`<tr>${cells(row)}</tr>\n`)}</tbody>
</table>`;

const facts = (rows: readonly Row[]): Html =>
  html`<table class="facts">${rows.map(([label, ...row]) => html`<tr><th scope="row">${label}</th>${cells(row)}</tr>\n`)}</table>`;

const place = (scope: Scope, words: SummaryWords): string =>
  isOfCompany({ scope }) ? words.everything : describeScope(scope, words.nameOf);

function termsOf(review: Review, words: SummaryWords): Row[] {
  const { id, scope, round, repeatMonths, startedAt, starter, dueAt, stage, closedAt, closer } = review;
  const isClosed = stage === 'closed' && closedAt !== null && closer !== null;
  return [
    [words.scope, isOfCompany(review) ? words.company : place(scope, words)],
    ...(repeatMonths ? [[words.round, words.roundOf(round, repeatMonths)]] : []),
    [words.started, words.atBy(inUtc(startedAt), starter.userId)],
    [words.due, inUtc(dueAt)],
    ...(isClosed ? [[words.closed, words.atBy(inUtc(closedAt), closer.userId)]] : []),
    [words.ifUndecided, review.removeUndecided ? words.goes : words.stays],
    [words.id, id],
  ];
}

function outcomeOf(counts: Counts, { stage }: Review, words: SummaryWords): Row[] {
  const states = (Object.keys(words.states) as ItemStatus[]).filter(
    (status) => status !== (stage === 'closed' ? 'pending' : 'undecided'),
  );
  const total = states.reduce((sum, status) => sum + (counts[status] ?? 0), 0);
  return [[words.total, number(total)], ...states.map((status) => [words.states[status], number(counts[status])])];
}

function accessOf({ access }: EvidenceItem, words: SummaryWords): string {
  if (access.kind === 'grant') return words.roleOn(words.nameOf(access.roleName), place(access.scope, words));
  return access.kind === 'membership' ? words.memberOf(access.group.name) : words.superAdmin;
}

function useOf(item: EvidenceItem, words: SummaryWords): string {
  if (isNeverUsed(item)) return words.never;
  const since = unusedSince(item);
  if (since !== null) return words.notSince(dayOf(since));
  return item.use.kind === 'used' ? dayOf(item.use.at) : words.notKnown;
}

function rowOf(item: EvidenceItem, words: SummaryWords): Row {
  const { holder, holderName, decision } = item;
  const who = `${words.holders[holder.kind]}${holder.name}${holderName ? ` (${holderName})` : ''}`;
  const decided = decision && [
    words.atBy(inUtc(decision.at), decision.by),
    decision.isByClose ? words.theClose : (decision.note ?? ''),
  ];
  return [who, accessOf(item, words), useOf(item, words), ...(decided ?? [])];
}

function listOf(status: ItemStatus, { review, listed, counts }: Summary, words: SummaryWords): Html {
  const items = listed.get(status) ?? [];
  if (items.length === 0) return html``;
  const more = (counts[status] ?? 0) - items.length;
  const isSpared = status === 'undecided' && review.removeUndecided;
  const decided = isSpared ? [words.whySpared] : status === 'undecided' ? [] : [words.decision, words.note];
  const rows = items.map((item) => [...rowOf(item, words), ...(isSpared ? [whySpared(item, words)] : [])]);
  return html`<h2>${words.states[status]}</h2>
${table([words.holder, words.access, words.lastUsed, ...decided], rows)}
${more > 0 && html`<p>${words.more(number(more))}</p>`}`;
}

function reviewersOf({ reviewers }: Summary, words: SummaryWords): Html {
  if (reviewers.size === 0) return html``;
  const rows = [...reviewers].map(([by, counts]) => [by ?? words.theClose, ...DECIDED.map((it) => number(counts[it]))]);
  return html`<h2>${words.reviewers}</h2>
${table([words.reviewer, ...DECIDED.map((status) => words.states[status])], rows)}`;
}

export function summaryPage(summary: Summary, context: PageContext): string {
  const { review, readAt, counts } = summary;
  const { base, words: pageWords } = context;
  const [words, other] = [SUMMARY_WORDS[pageWords.tag], pageWords.otherLanguage];
  const body = html`<nav>
<a href="${base}${evidencePaths(review.id).csv}">${words.download}</a>
<a href="?lang=${other.tag}" lang="${other.tag}">${other.name}</a>
</nav>
${review.stage !== 'closed' && html`<p class="unfinished">${words.stillOpen(inUtc(readAt))}</p>`}
${facts(termsOf(review, words))}
<h2>${words.outcome}</h2>
${facts(outcomeOf(counts, review, words))}
${reviewersOf(summary, words)}
${LISTED.map((status) => listOf(status, summary, words))}`;
  const styles = html`<link rel="stylesheet" href="${base}/assets/summary.css">`;
  return renderPage(context, () => ({ title: words.title(review.name), body }), styles);
}
