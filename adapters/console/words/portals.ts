import { say } from '../shell.ts';
import { common } from './common.ts';

/** For the roles, permissions and dimensions of portals. A policy's own names are shown as they are. */
const PORTAL_WORDS = new Map([
  ['_entry', say('Entry', '准入')],
  ['_owner', say('Portal owner', '门户负责人')],
  ['_enter', say('Enter', '进入')],
  ['_admit', say('Let others in', '授予准入')],
  ['_portal', say('portal', '门户')],
  ['_area', say('area', '区域')],
]);

export const inWords = (name: string): string => PORTAL_WORDS.get(name) ?? name;

const sentences = (...all: (string | false)[]): string => all.filter(Boolean).join(say(' ', ''));

const giveEntry = say(
  'An owner of the portal can give them entry on its page, or they can ask for it under Requests.',
  '门户负责人可以在门户页面授予准入，此人也可以自行提交申请。',
);

export const portals = {
  mine: say('My portals', '我的门户'),
  noneForMe: say('You have no entry to any portal yet.', '您还没有任何门户的准入权限。'),

  about: say('The sites that Gatehouse guards, and who may enter them.', 'Gatehouse 保护的站点，以及谁可以进入。'),
  none: say('No portals yet.', '还没有门户。'),
  searchBy: say('Name, title or address', '名称、标题或网址'),
  newPortal: say('Add a portal', '添加门户'),
  editPortal: (title: string) => say(`Edit ${title}`, `编辑 ${title}`),
  nameHint: say(
    'It can not be changed. Use letters from a to z, digits and _ . -',
    '可使用英文字母、数字和 _ . -，创建后不可修改。',
  ),
  title: say('Title', '标题'),
  titleHint: say('What people see. Left blank, it is the name.', '用户看到的名称。留空则使用名称。'),
  url: say('Address', '网址'),
  urlHint: say(
    'As browsers see it. It may have a port and a path. Leave it blank for a portal that only has roles, or for a desktop or command-line tool.',
    '浏览器中的网址，可以包含端口和路径。只使用角色的门户、桌面程序或命令行工具可留空。',
  ),
  noAddress: say('No address', '无网址'),
  signingIn: say('Settings for signing in to this portal', '登录此门户的相关设置'),
  addressGoes: (url: string) =>
    say(
      `Without its address, this portal no longer guards ${url}, and its tokens end. Its entry and areas then count only for OpenID Connect.`,
      `移除网址后，此门户将不再保护 ${url}，其令牌也将失效。准入和区域此后仅用于 OpenID Connect。`,
    ),
  guardsMove: (moves: readonly string[]) =>
    [
      say(
        'This changes the path in the address, so every area moves:',
        '此操作会更改网址中的路径，所有区域将随之移动：',
      ),
      ...moves,
      say(
        'A page that stays at an old path loses its area’s guard, and may open to everyone who can enter main. Save only if the site itself moves in this way.',
        '仍在原路径的页面将不再受原区域保护，可能对所有可以进入 main 的人开放。请仅在站点本身也如此迁移时保存。',
      ),
    ].join('\n'),
  pathMoves: (area: string, from: string, to: string) => say(`${area}: ${from} → ${to}`, `${area}：${from} → ${to}`),
  deleteWarning: (title: string, { hasAddress, hasBackchannel }: { hasAddress: boolean; hasBackchannel: boolean }) =>
    common.deletion(
      title,
      sentences(
        say(
          'Everyone’s entry ends, and so do the tokens that are narrowed to it.',
          '所有准入以及仅限于它的令牌都将被撤销。',
        ),
        hasAddress && say('A proxy that guards it refuses every visitor.', '保护它的代理会拒绝所有访问者。'),
        hasBackchannel &&
          say('It is told within seconds to sign everyone out.', '它会在几秒内收到通知，让所有用户退出。'),
      ),
    ),

  areas: say('Areas', '区域'),
  aboutAreas: say(
    'Parts of the portal that need an entry of their own, or none at all.',
    '门户中需要单独准入或完全公开的部分。',
  ),
  area: say('Area', '区域'),
  addArea: say('Add an area', '添加区域'),
  areaExists: say('The portal has an area of this name already.', '该门户已有同名区域。'),
  paths: say('Paths', '路径'),
  pathsHint: say(
    'One on each line. Each covers itself and all below it, and the longest match wins.',
    '每行一个。每个路径涵盖自身及其下级路径，以最长匹配为准。',
  ),
  otherPaths: say('All other paths', '其余所有路径'),
  whoEnters: say('Open to', '开放范围'),
  secondFactor: say('Second factor', '两步验证'),
  areaTakesFactor: say('It takes a sign-in with a second factor', '要求通过两步验证登录'),
  portalTakesFactor: say(
    'All that is not public takes a sign-in with a second factor',
    '所有非公开区域都要求通过两步验证登录',
  ),
  withFactorOnly: say('It takes a sign-in with a second factor.', '需要通过两步验证登录。'),
  isPublic: say('Public: anyone may enter, signed in or not', '公开：任何人无需登录即可进入'),
  public: say('Public', '公开'),
  withEntry: say('Those with entry', '有准入者'),
  areaWarning: (name: string, hasPaths: boolean) =>
    common.deletion(
      name,
      sentences(
        say('Its grants end, as do tokens narrowed to it.', '其准入以及仅限于它的令牌将被撤销。'),
        hasPaths &&
          say(
            'Its paths open to whoever may enter the area around them, most often main.',
            '其路径将对可以进入外层区域（通常是 main）的人开放。',
          ),
      ),
    ),

  whoMayEnter: say('Who may enter', '谁可以进入'),
  aboutEntry: say('Super admins may enter everywhere, and are not shown.', '超级管理员可以进入所有区域，未在此列出。'),
  noEntry: say('Nobody has entry yet.', '还没有人获得准入。'),
  letIn: say('Let someone in', '授予准入'),
  letInAction: say('Let in', '授予'),
  admitted: (name: string) => say(`Gave entry to ${name}.`, `已向 ${name} 授予准入。`),
  everyArea: say('Every area, later ones too', '所有区域（含以后添加的）'),

  owners: say('Owners', '负责人'),
  aboutOwners: say(
    'They define its roles and decide who enters, and a refused visitor is told to ask them. They need entry and roles like anyone else.',
    '他们定义门户的角色并决定谁可以进入，被拒绝的访问者会被告知联系他们。他们自己同样需要准入和角色。',
  ),
  noOwners: say('It has no owner, so only super admins let people in.', '没有负责人，只有超级管理员可以授予准入。'),
  addOwner: say('Add an owner', '添加负责人'),
  ownerWarning: (name: string) => ({
    title: say(`Remove ${name} from the owners?`, `将 ${name} 移出负责人？`),
    loss: say(
      'They no longer decide who enters. The entry that they gave stays.',
      '对方将不能再决定谁可以进入，已授予的准入不受影响。',
    ),
    action: common.remove,
    done: common.saved,
  }),

  tryIt: say('Try an address', '测试网址'),
  aboutTrying: say('What the proxy is told when this person opens it.', '查看此人打开该网址时，代理会得到什么结果。'),
  as: say('As', '访问者'),
  asHint: say('Left blank, it is you.', '留空则为您本人。'),
  try: say('Try', '测试'),
  passes: say('They get in.', '可以进入。'),
  refused: say('They are refused.', '会被拒绝。'),
  inArea: (area: string, portal: string) => say(`Area ${area} of ${portal}: `, `${portal} 的 ${area} 区域：`),
  severalAreas: say(
    'A server could take this path to be in any of these areas, so each must let them in.',
    '服务器可能把此路径理解为下列任一区域，因此每个区域都必须允许进入。',
  ),
  why: {
    public: say('it is public.', '该区域是公开的。'),
    superAdmin: say('they are a super admin.', '此人是超级管理员。'),
    own: say('they have entry.', '此人有准入。'),
    group: (name: string) => say(`they have entry through the group ${name}.`, `此人通过用户组 ${name} 获得准入。`),
  },
  whyNot: {
    UNKNOWN: say('there is no user or service of this name.', '不存在此用户或服务。'),
    DISABLED: say('their account is disabled.', '此人的账号已停用。'),
    SHUT_OUT: say(
      'their account lacks ROLE_user, or its source no longer admits it.',
      '此人的账号缺少 ROLE_user，或其来源已不再允许其登录。',
    ),
    EXPIRED_GRANT: say('their entry has expired.', '此人的准入已过期。'),
    NO_GRANT: say('they have no entry.', '此人没有准入。'),
  },
  remedies: {
    UNKNOWN: '',
    DISABLED: say('If they should get in, enable the account.', '如果此人应当进入，请启用其账号。'),
    SHUT_OUT: say('Give them ROLE_user, or check at their source.', '请为其添加 ROLE_user，或在其来源处检查。'),
    EXPIRED_GRANT: giveEntry,
    NO_GRANT: giveEntry,
  },
  entryExpired: (at: string, group: string | null) =>
    group
      ? say(`the entry of their group ${group} expired on ${at}.`, `其用户组 ${group} 的准入已于 ${at} 过期。`)
      : say(`their entry expired on ${at}.`, `此人的准入已于 ${at} 过期。`),

  proxy: say('Proxy', '代理'),
  proxyLines: say('Lines for the proxy', '代理配置'),
  aboutProxyLines: say('The portal must be reachable only through its proxy.', '门户必须只能通过代理访问。'),
  upstream: say('The portal’s own host and port', '门户自身的主机和端口'),
  badUpstream: say('Write a host and a port, such as 127.0.0.1:3000.', '请填写主机和端口，例如 127.0.0.1:3000。'),
  forThisPortal: say('For this portal', '此门户的配置'),
  once: say('Once, for all portals', '所有门户共用，只需配置一次'),
  aboutOnce: say(
    'They take Gatehouse to be at 127.0.0.1:8070. Change that, its public port and the paths of certificates where yours differ.',
    '以下配置假定 Gatehouse 监听 127.0.0.1:8070。如有不同，请修改该地址、对外端口和证书路径。',
  ),
};
