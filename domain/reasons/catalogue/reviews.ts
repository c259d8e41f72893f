import { badInput, conflict, forbidden, notFound, rateLimited } from '../wording.ts';

export const reviews = {
  itemsOfSeveralReviews: badInput(
    'Decide the items of one review at a time.',
    '一次只能处理同一次审查中的条目。',
    'ids',
  ),
  lastSuperAdmin: conflict(
    'This would leave no super admin. Make someone else one first.',
    '此操作将导致没有任何超级管理员。请先指定另一位超级管理员。',
  ),
  mayNotCloseReview: forbidden(
    'A review is closed or stopped by whoever started it, or by a super admin. Ask one of them.',
    '只有审查的发起人或超级管理员才能结束审查或停止重复。请联系他们。',
  ),
  mayNotDecideItem: forbidden(
    'An item is decided by someone who could take that access away. Reload the review to see yours.',
    '只有能够收回该权限的人才能处理此条目。请重新加载审查，查看由您处理的条目。',
  ),
  mayNotReadReview: forbidden(
    'Only a super admin, an auditor or an owner of its app or portal reads a whole review.',
    '只有超级管理员、审计员或相应应用或门户的负责人才能查看整个审查。',
  ),
  mayNotRemoveUndecided: forbidden(
    'Only a super admin or an owner, with no narrowed token, can have a review remove what is undecided.',
    '只有超级管理员或负责人（且未使用受限令牌）才能让审查移除未处理的条目。',
    'removeUndecided',
  ),
  mayNotStartReview: forbidden(
    'A review is started by a super admin, an auditor, or an owner of its app or portal.',
    '只有超级管理员、审计员或相应应用或门户的负责人才能发起审查。',
  ),
  noSuchReview: notFound('There is no such review.', '该审查不存在。'),
  noSuchReviewItem: notFound('There is no such item of a review.', '该审查条目不存在。'),
  nothingToReview: notFound(
    'There is no such app or portal: {scope:scope}.',
    '该应用或门户不存在：{scope:scope}。',
    'on',
  ),
  repeatOutOfRange: badInput(
    'A review repeats every 1 to {most} months.',
    '审查的重复间隔必须在 1 至 {most} 个月之间。',
    'repeatMonths',
  ),
  reviewClosed: conflict('This review has been closed, and cannot change.', '该审查已结束，无法再更改。'),
  reviewDateOutOfRange: badInput(
    'The date must be in the future, and within {most} days.',
    '截止日期必须在未来 {most} 天之内。',
    'dueAt',
  ),
  reviewDueAfterNext: badInput(
    'The date must come before the next round, which starts at {nextAt:time}.',
    '截止日期必须早于下一轮的开始时间 {nextAt:time}。',
    'dueAt',
  ),
  reviewItemRemoved: conflict(
    '{by} has removed the access of {holder:quoted} already. If it is needed, give it again.',
    '{by} 已移除 {holder:quoted} 的该项权限。如仍需要，请重新授予。',
  ),
  reviewScopeTooWide: badInput(
    'Review the whole company, with an empty scope, or name one {dimension} or one portal.',
    '请审查整个公司（范围留空），或指定一个 {dimension} 或一个门户。',
    'on',
  ),
  reviewStillStarting: conflict(
    'This review is still gathering its items. Try again in a few minutes.',
    '该审查仍在收集条目，请几分钟后重试。',
  ),
  reviewingOwnAccess: forbidden(
    'Nobody reviews their own access, or that of a group which they are in. Another reviewer decides it.',
    '不能审查自己的权限，也不能审查自己所在用户组的权限。该条目由其他审查人处理。',
  ),
  tooManyReviews: conflict(
    'At most {most} reviews can be open or set to repeat, and {ofScope} for one app or portal. Close or stop one first.',
    '进行中或设为重复的审查最多 {most} 个，同一应用或门户最多 {ofScope} 个。请先结束或停止其中一个。',
  ),
  tooManyReviewsStarted: rateLimited(
    'One caller can start at most {most} reviews in an hour. Try again later.',
    '每位调用者每小时最多发起 {most} 次审查，请稍后重试。',
  ),
  unusedDaysOutOfRange: badInput('Give 1 to {most} days.', '天数必须在 1 至 {most} 之间。', 'unusedDays'),
};
