// What mail says about a review. Its name is someone's own text, so it is quoted, and never in the subject.
import { describeScope } from '../../domain/access/scope.ts';
import type { ReviewNotice } from '../../domain/notices/mailer.ts';
import { nameInChinese } from '../../domain/reasons/terms.ts';
import { isOfCompany } from '../../domain/reviews/review.ts';
import { inUtc, type Paragraphs } from './request-letters.ts';

const pageOf = (id: string, home: string | undefined): string[] =>
  home ? [`${home.replace(/\/$/, '')}/console/reviews?id=${id}`] : [];

export function reviewInEnglish(
  { kind, review, isOverdue }: ReviewNotice,
  company: string,
  home: string | undefined,
): Paragraphs {
  const reminder = isOverdue ? `Your access review at ${company} is overdue` : `Reminder: review access at ${company}`;
  const where = isOfCompany(review) ? 'the whole company' : describeScope(review.scope);
  return [
    kind === 'reviewStarted' ? `Please review access at ${company}` : reminder,
    `Some items wait for your decision in this review of ${where}:`,
    `> ${review.name}`,
    `Keep or remove each of them on the page Reviews. It ${isOverdue ? 'was' : 'is'} due at ${inUtc(review.dueAt)}.`,
    ...(review.removeUndecided
      ? [`What is undecided ${isOverdue ? 'when the review closes' : 'at that time'} will be removed.`]
      : []),
    ...pageOf(review.id, home),
  ];
}

export function reviewInChinese(
  { kind, review, isOverdue }: ReviewNotice,
  company: string,
  home: string | undefined,
): Paragraphs {
  const reminder = isOverdue ? `您在 ${company} 的权限审查已逾期` : `提醒：请审查 ${company} 的访问权限`;
  const where = isOfCompany(review) ? '整个公司' : describeScope(review.scope, nameInChinese);
  return [
    kind === 'reviewStarted' ? `请审查 ${company} 的访问权限` : reminder,
    `以下审查（范围：${where}）中有条目等待您处理：`,
    `> ${review.name}`,
    `请在“审查”页面逐项保留或移除。截止时间：${inUtc(review.dueAt)}。`,
    ...(review.removeUndecided ? [`${isOverdue ? '审查结束时' : '到截止时间'}，未处理的条目将被移除。`] : []),
    ...pageOf(review.id, home),
  ];
}
