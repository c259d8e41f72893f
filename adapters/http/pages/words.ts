import type { IncomingMessage } from 'node:http';
import Negotiator from 'negotiator';
import type { RefusalReason } from '../../../domain/sources/sign-in-refusal.ts';
import type { Web } from '../web.ts';

const en = {
  tag: 'en',
  otherLanguage: { tag: 'zh-CN', name: '简体中文' },
  signIn: 'Sign in',
  signInWith: (provider: string): string => `Sign in with ${provider}`,
  orWithPassword: 'or with a password',
  signInFailed: 'The sign-in did not succeed.',
  signOut: 'Sign out',
  username: 'Username',
  password: 'Password',
  wrongCredentials: 'Wrong username or password.',
  signedOut: 'You have signed out.',
  confirmSignOut: 'Another site sent you here. Do you want to sign out?',
  home: 'Go to the start page',
  tryAgainIn: (minutes: number): string => `Try again in ${minutes} min.`,
  refusals: {
    UNAUTHENTICATED: 'You are not signed in.',
    FORBIDDEN: 'You do not have access.',
    BAD_USER_INPUT: 'That request is not valid.',
    NOT_FOUND: 'There is no such page.',
    CONFLICT: 'That name belongs to another account.',
    UNSUPPORTED: 'That is not available here.',
    RATE_LIMITED: 'Too many failed sign-ins.',
    UNAVAILABLE: 'Sign-in is unavailable for the moment.',
    INTERNAL_SERVER_ERROR: 'Something went wrong.',
  },
};

export type Words = typeof en & {
  /** English needs none: a refusal's own message is in English. */
  readonly reasons?: Readonly<Record<RefusalReason, string>>;
};

const zh: Words = {
  tag: 'zh-CN',
  otherLanguage: { tag: 'en', name: 'English' },
  signIn: '登录',
  signInWith: (provider) => `使用 ${provider} 登录`,
  orWithPassword: '或使用密码登录',
  signInFailed: '登录未成功。',
  signOut: '退出登录',
  username: '用户名',
  password: '密码',
  wrongCredentials: '用户名或密码错误。',
  signedOut: '您已退出登录。',
  confirmSignOut: '您是从其他网站跳转过来的。确定要退出登录吗？',
  home: '返回首页',
  tryAgainIn: (minutes) => `请在 ${minutes} 分钟后重试。`,
  refusals: {
    UNAUTHENTICATED: '您尚未登录。',
    FORBIDDEN: '您没有访问权限。',
    BAD_USER_INPUT: '请求无效。',
    NOT_FOUND: '页面不存在。',
    CONFLICT: '该用户名已属于其他账号。',
    UNSUPPORTED: '此处不支持该操作。',
    RATE_LIMITED: '登录失败次数过多。',
    UNAVAILABLE: '登录服务暂时不可用。',
    INTERNAL_SERVER_ERROR: '出现了错误。',
  },
  reasons: {
    disabled: '您的账号在此处已被停用，请联系管理员。',
    notInGroup: '您不属于允许登录的用户组。',
    nameless: '身份提供方没有提供您的用户名，请联系管理员。',
    nameTaken: '请联系管理员迁移该账号。',
    staleFlow: '本次登录已超时、已完成，或是在其他浏览器中发起的，请重试。',
    notVouched: '身份提供方未能确认您的身份，请重试。',
    providerDown: '无法使用身份提供方，请稍后重试。',
  },
};

/** Holds `en` or `zh-CN` once the visitor has chosen. */
export const LANGUAGE_COOKIE = 'GATEHOUSE_LANG';

export function wordsFor(request: IncomingMessage, { cookies }: Web, justChosen?: string): Words {
  const chosen = justChosen ?? cookies.read(request, LANGUAGE_COOKIE);
  const wanted = chosen ? [chosen] : new Negotiator(request).languages();
  return /^zh/i.test(wanted.find((tag) => /^(en|zh)\b/i.test(tag)) ?? '') ? zh : en;
}
