// What mail says. It is plain text, so a name in it is never markup, and a link shows where it leads.

import type { Notice, Recipient } from '../../domain/notices/mailer.ts';
import { LANGUAGES, type Language } from '../../domain/users/account.ts';
import { inUtc, type Paragraphs, requestInChinese, requestInEnglish } from './request-letters.ts';
import { reviewInChinese, reviewInEnglish } from './review-letters.ts';

export interface Letter {
  readonly subject: string;
  readonly text: string;
}

/** Whose sign-in it is. */
export interface Sender {
  readonly name: string;
  /** Where people sign in, if that is known. */
  readonly home: string | undefined;
}

type Write = (notice: Notice, userId: string | null, sender: Sender) => Paragraphs;

const inEnglish: Write = (notice, userId, { name: company, home }) => {
  if ('request' in notice) return requestInEnglish(notice, company, home);
  if ('review' in notice) return reviewInEnglish(notice, company, home);
  const notYou = 'If neither you nor your administrator did this, tell an administrator at once.';
  if ('url' in notice) {
    const link = [notice.url, `The link works once, until ${inUtc(notice.expiresAt)}.`];
    if (notice.kind === 'emailProof') {
      return [
        `Verify your email at ${company}`,
        `Open this link, and sign in as ${userId} if you are asked, to show that this address is yours:`,
        ...link,
        'If that account is not yours, do nothing, and pass the link to nobody.',
      ];
    }
    const choose = `Open this link to choose a new password for your account ${userId} at ${company}:`;
    if (notice.kind === 'reset')
      return [`Choose a new password at ${company}`, `An administrator has sent you this. ${choose}`, ...link];
    if (notice.kind === 'forgotten') {
      return [
        `Choose a new password at ${company}`,
        choose,
        ...link,
        'If you did not ask for it, you need do nothing. Your password stays as it is.',
      ];
    }
    return [
      `You are invited to ${company}`,
      `You have an account at ${company}, and your username is ${userId}. Open this link to choose how you sign in:`,
      ...link,
    ];
  }
  const account = `your account${userId ? ` ${userId}` : ''} at ${company}`;
  if (notice.kind === 'passwordChanged')
    return [`Your password at ${company} was changed`, `The password of ${account} has just been set.`, notYou];
  if (notice.kind === 'emailChanged') {
    const unnamed = notice.email === null ? 'has been removed' : 'is now another address';
    const now = notice.email ? `is now ${notice.email}` : unnamed;
    return [`Your email at ${company} was changed`, `The email of ${account} ${now}.`, notYou];
  }
  const list = `Authenticator app: ${notice.hasAuthenticator ? 'yes' : 'no'}\nPasskeys: ${notice.passkeys}\nRecovery codes left: ${notice.recoveryCodes}`;
  return [
    `Your second factors at ${company} were changed`,
    `A second factor of ${account} was changed, or a recovery code was used. It now has:`,
    list,
    notYou,
  ];
};

const inChinese: Write = (notice, userId, { name: company, home }) => {
  if ('request' in notice) return requestInChinese(notice, company, home);
  if ('review' in notice) return reviewInChinese(notice, company, home);
  const notYou = '如果这不是您本人或管理员的操作，请立即告知管理员。';
  const account = `您在 ${company} 的账号${userId ? ` ${userId} ` : ''}`;
  if ('url' in notice) {
    const link = [notice.url, `此链接只能使用一次，有效期至 ${inUtc(notice.expiresAt)}。`];
    if (notice.kind === 'emailProof') {
      return [
        `验证您在 ${company} 的邮箱`,
        `请打开以下链接（如有提示，请以 ${userId} 的身份登录），以证明此邮箱属于您：`,
        ...link,
        '如果该账号不是您的，请忽略本邮件，也不要把链接转给任何人。',
      ];
    }
    const choose = `请打开以下链接，为${account}设置新密码：`;
    if (notice.kind === 'reset') return [`设置您在 ${company} 的新密码`, `此邮件由管理员发送。${choose}`, ...link];
    if (notice.kind === 'forgotten')
      return [`设置您在 ${company} 的新密码`, choose, ...link, '如果您没有提出此请求，请忽略本邮件，密码不会改变。'];
    return [
      `邀请您加入 ${company}`,
      `您已拥有 ${company} 的账号，用户名是 ${userId}。请打开以下链接，选择登录方式：`,
      ...link,
    ];
  }
  if (notice.kind === 'passwordChanged')
    return [`您在 ${company} 的密码已更改`, `${account}的密码刚刚被设置。`, notYou];
  if (notice.kind === 'emailChanged') {
    const unnamed = notice.email === null ? '已被移除' : '已改为另一个地址';
    return [
      `您在 ${company} 的邮箱已更改`,
      `${account}的邮箱${notice.email ? `已改为 ${notice.email} ` : unnamed}。`,
      notYou,
    ];
  }
  const list = `身份验证器：${notice.hasAuthenticator ? '有' : '无'}\n通行密钥：${notice.passkeys} 个\n剩余恢复码：${notice.recoveryCodes} 个`;
  return [`您在 ${company} 的两步验证已更改`, `${account}的两步验证有变动，或有恢复码被使用。当前状态：`, list, notYou];
};

const WRITERS: Readonly<Record<Language, Write>> = { en: inEnglish, 'zh-CN': inChinese };

/** Someone whose language is not known gets both. */
export function letterOf(notice: Notice, { userId, language }: Recipient, { name, home }: Sender): Letter {
  const versions = (language ? [language] : LANGUAGES).map((it) => WRITERS[it](notice, userId, { name, home }));
  const text = versions.map(([, ...paragraphs]) => paragraphs.join('\n\n')).join('\n\n* * *\n\n');
  return {
    subject: versions.map(([subject]) => subject).join(' / '),
    text: `${text}\n${home ? `\n-- \n${home}\n` : ''}`,
  };
}
