import { say } from '../shell.ts';
import { counted } from './common.ts';

/** The title of each line, and its remedy. */
export const overview = {
  about: say('What needs attention, among the things that you may see.', '在您可查看的范围内，需要处理的事项。'),
  nothing: say('Nothing needs attention.', '没有需要处理的事项。'),
  nothingYet: say('None so far. Choose Next to look further.', '暂未发现。请点击“下一页”继续查找。'),
  what: say('What', '内容'),
  why: say('Why', '原因'),

  ownerless: {
    title: say('Nobody in charge', '无人负责'),
    about: say(
      'Name an owner or a manager. Until then, requests and changes wait for an administrator.',
      '请指定负责人或管理员。在此之前，申请和修改都要等待系统管理员处理。',
    ),
  },
  causes: {
    NO_OWNER: () => say('No owner can sign in.', '没有可登录的负责人。'),
    MANAGER_GONE: (name: string) => say(`Its manager ${name} has left.`, `其管理员 ${name} 已离开。`),
    MANAGER_LOCKED_OUT: (name: string) =>
      say(`It holds a role that its manager ${name} may not hand out.`, `它持有其管理员 ${name} 无权授予的角色。`),
  },
  ownerEnds: (time: string) => say(`Its last owner’s role ends ${time}.`, `最后一位负责人的角色将于${time}到期。`),
  askAdmin: say('Ask a super admin.', '请联系超级管理员。'),

  admins: {
    title: say('Administrators with no second factor', '未设置两步验证的管理员'),
    about: say(
      'Ask each to add one under My account. GATEHOUSE_SECOND_FACTOR=admins makes it compulsory.',
      '请其在“我的账号”中添加。设置 GATEHOUSE_SECOND_FACTOR=admins 可强制要求。',
    ),
  },
  addYours: say('Add yours', '为自己添加'),

  unused: {
    title: say('Access unused for 90 days', '90 天未使用的授权'),
    about: say(
      'Revoke what is not needed. Access whose use Gatehouse cannot see is left out.',
      '请撤销不再需要的授权。Gatehouse 无法得知其使用情况的授权不在此列。',
    ),
    nothing: say(
      'None is known. It takes 90 days of recording to tell, and use in other software is not seen.',
      '暂无已知项。需记录满 90 天才能判断，且无法得知在其他软件中的使用情况。',
    ),
  },
  notOnRecord: say('No use on record', '无使用记录'),

  dormant: {
    title: say('Dormant accounts', '休眠账号'),
    about: say(
      'Nobody has used these for 90 days. Offboard those who have left.',
      '这些账号已 90 天未使用。请为已离开的人员办理离职。',
    ),
  },

  tokens: {
    title: say('Tokens that a leaver made', '离职人员创建的令牌'),
    about: say(
      'They still work, and the leaver may know them. Rotate or revoke them on the service’s page.',
      '这些令牌仍然有效，离职人员可能知道它们。请在服务页面轮换或撤销。',
    ),
  },
  madeBy: say('Made by', '创建者'),

  conflicts: say(
    'Revoke one of the roles, or take the person out of the group that gives it.',
    '请撤销其中一个角色，或将其移出授予该角色的用户组。',
  ),

  reviews: {
    title: say('Overdue reviews', '已逾期的审查'),
    about: say('Open each, decide what is left, and close it.', '请逐个打开，处理剩余条目并结束审查。'),
  },

  messages: {
    title: say('Messages given up', '已放弃的消息'),
    about: say('Mend the cause, and send them again.', '请排除故障后重新发送。'),
  },
  givenUp: (count: number) =>
    say(`See ${counted(count, 'message', 'messages')} in the outbox`, `在发件箱中查看 ${count} 条消息`),
};
