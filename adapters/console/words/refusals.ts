import { say } from '../shell.ts';

export const refusals = {
  title: say('Recent refusals', '最近被拒绝的记录'),
  about: say('Why they could not get in during the last week.', '此人最近一周无法进入的原因。'),
  none: say('They have not been refused.', '此人没有被拒绝的记录。'),
  where: say('Where', '位置'),
  cause: say('Cause', '原因'),
  remedy: say('Remedy', '解决办法'),
  steps: {
    SIGN_IN: say('At sign-in', '登录时'),
    PROXY: say('At a proxy', '经过代理时'),
    CLIENT: say('At a client', '登录客户端时'),
  },
};
