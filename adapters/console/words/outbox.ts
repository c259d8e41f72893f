import { say } from '../shell.ts';
import { counted } from './common.ts';

const messages = (count: number): string => counted(count, 'message', 'messages');

export const outbox = {
  about: say(
    'Mail, sign-outs for portals and webhook entries that have not arrived.',
    '尚未送达的邮件、门户退出通知和 Webhook 记录。',
  ),
  refresh: say('Refresh', '刷新'),
  waiting: say('Waiting', '等待发送'),
  aboutWaiting: say('Each is tried again, after a pause that grows.', '每条消息都会自动重试，间隔逐渐加长。'),
  noneWaiting: say('Nothing is waiting.', '没有等待发送的消息。'),
  givenUp: say('Given up', '已放弃'),
  aboutGivenUp: say(
    'These are kept for 30 days. Mend the cause, and send them again.',
    '这些消息保留 30 天。请先排除原因，再重新发送。',
  ),
  noneGivenUp: say('Nothing has been given up.', '没有已放弃的消息。'),
  withCount: (title: string, count: number | undefined) =>
    count ? say(`${title} (${count.toLocaleString('en')})`, `${title}（${count}）`) : title,
  message: say('Message', '消息'),
  to: say('To', '接收方'),
  stored: say('Stored', '创建时间'),
  nextAttempt: say('Next attempt', '下次尝试'),
  beingSent: say('Being sent', '正在发送'),
  problem: say('Problem', '问题'),
  tried: (count: number) => say(counted(count, 'attempt', 'attempts'), `已尝试 ${count} 次`),
  sendAgain: say('Send again', '重新发送'),
  resent: say('It is waiting to be sent again.', '已重新排队等待发送。'),
  sendAllAgain: say('Send all again', '全部重新发送'),
  aboutSendAll: (most: number) =>
    say(
      `The messages that were given up go to the same addresses again, up to ${most.toLocaleString('en')} at a time. Those that are out of date stay here.`,
      `已放弃的消息将再次发往原地址，每次最多 ${most} 条。已过时的消息会留在此处。`,
    ),
  progress: (done: number, total: number) => say(`${done} of ${total}…`, `${done} / ${total}…`),
  resentMany: (count: number, left: number) =>
    say(
      `${messages(count)} will be sent again.${left > 0 ? ` ${messages(left)} could not be.` : ''}`,
      `将重新发送 ${count} 条消息。${left > 0 ? `另有 ${left} 条无法重新发送。` : ''}`,
    ),
  deleting: (what: string) => ({
    title: say('Delete this message?', '删除此消息？'),
    loss: say(`It can then not be sent again: ${what}.`, `删除后将无法重新发送：${what}。`),
    action: say('Delete', '删除'),
    done: say('The message has been deleted.', '消息已删除。'),
  }),
  backlog: (count: number) =>
    say(
      `${counted(count, 'audit entry is', 'audit entries are')} waiting for the webhook.`,
      `有 ${count} 条审计记录等待发往 Webhook。`,
    ),
};

/** Any other channel or kind is shown as it is. */
export const channels: Readonly<Record<string, string>> = {
  mail: say('Mail', '邮件'),
  resetRequest: say('Not a mail yet', '尚未生成邮件'),
  logout: say('Back channel', '后端通道'),
  webhook: say('Webhook', 'Webhook'),
};

export const messageKinds: Readonly<Record<string, string>> = {
  invitation: say('Invitation', '邀请'),
  reset: say('Reset link', '重置链接'),
  forgotten: say('Forgotten password', '忘记密码'),
  emailProof: say('Link to verify an email', '邮箱验证链接'),
  passwordChanged: say('Notice of a new password', '密码变更通知'),
  emailChanged: say('Notice of a new email', '邮箱变更通知'),
  factorsChanged: say('Notice about second factors', '两步验证变更通知'),
  reviewStarted: say('Start of a review', '审查开始'),
  reviewReminder: say('Reminder of a review', '审查提醒'),
  accessRequested: say('Request for access', '访问申请'),
  requestAnswered: say('Answer to a request', '申请结果'),
  logout: say('Sign-out', '退出登录'),
};
