import { say } from '../shell.ts';
import type { Role } from '../vocabulary.ts';
import { common, counted } from './common.ts';
import { inWords } from './portals.ts';

const permissionList = ({ permissions, ifOwner = [] }: Pick<Role, 'permissions' | 'ifOwner'>): string =>
  [
    ...permissions.map(inWords),
    ...ifOwner
      .filter((it) => !permissions.includes(it))
      .map((it) => say(`${it} (only their own)`, `${it}（仅限本人的）`)),
  ].join(say(', ', '、'));

// `root` and `dimension` are names from the policy file, such as "app" and "env".
/** A space parts a Latin name from the Chinese before it, but a translated one takes none. */
const afterChinese = (name: string): string => (/^\p{Script=Han}/u.test(name) ? name : ` ${name}`);

export const access = {
  about: (root: string) => say(`Who holds which role, ${root} by ${root}.`, `按 ${root} 查看和管理谁拥有哪些角色。`),
  aboutWithoutPolicy: say(
    'Who helps to run Gatehouse. A portal’s own roles are on its page, under Portals.',
    '谁协助管理 Gatehouse。门户自己的角色位于“门户”中该门户的页面。',
  ),
  builtInPolicy: say('The built-in policy', '内置策略'),
  aboutBuiltInPolicy: say(
    'Gatehouse also has ready-made roles for a configuration portal. Nothing uses them here, so the console leaves them out.',
    'Gatehouse 还为配置中心内置了一套角色。这里尚未使用，因此控制台不显示它们。',
  ),
  showBuiltInPolicy: say('Show them', '显示这些角色'),
  noResources: (root: string) => say(`No ${root} yet.`, `还没有 ${root}。`),
  openAnyway: say('Open it by that name', '按此名称打开'),
  unregistered: say('Not registered', '未注册'),
  yourPart: say('Your part', '您的权限'),
  youGrant: say('You hand out its roles', '您可以授予其角色'),
  youReview: say('You can see who holds its roles', '您可以查看其授权'),
  youHold: say('You hold a role in it', '您在其中拥有角色'),
  register: say('Register', '注册'),
  registerOne: (root: string) => say(`Register ${root}`, `注册 ${root}`),
  registered: (name: string) => say(`Registered ${name}.`, `已注册 ${name}。`),
  owner: say('Owner', '负责人'),
  ownerHint: say('They get the owner’s roles. Left blank, it is you.', '将获得负责人的角色。留空则为您本人。'),
  deleteWarning: (name: string) =>
    common.deletion(
      name,
      say(
        'Every grant and narrowed token within it ends, and its name is free again.',
        '其中的所有授权以及仅限于它的令牌都将被撤销，名称可被重新注册。',
      ),
    ),
  grantsThatEnd: (count: number, hasMore: boolean, holders: string) =>
    say(
      `It now has ${hasMore ? 'more than ' : ''}${counted(count, 'grant', 'grants')}, held by ${holders}.`,
      `目前有${hasMore ? '超过' : ''} ${count} 条授权，持有者：${holders}。`,
    ),

  systemRoles: say('System roles', '系统角色'),
  aboutSystemRoles: say('These apply to Gatehouse as a whole.', '这些角色作用于整个 Gatehouse。'),
  noHolders: say('Nobody holds this role.', '没有人拥有此角色。'),

  matrix: say('Who holds what', '授权矩阵'),
  aboutMatrix: say('Choose a role to see its grant or revoke it.', '点击角色可查看或撤销对应的授权。'),
  holder: say('Holder', '持有者'),
  rolesWith: say('Roles with', '角色包含'),
  anyPermission: say('Any permission', '任意权限'),
  columns: say('Columns', '分列依据'),
  every: (dimension: string) => say(`Every ${dimension}`, `所有 ${dimension}`),
  anyOther: (dimension: string) => say(`Any other ${dimension}`, `其他 ${dimension}`),
  inEvery: (root: string) => say(`in every ${root}`, `适用于所有 ${root}`),
  ends: (when: string) => say(`ends ${when}`, `${when}到期`),
  onlyParts: (scopes: readonly string[]) =>
    say(
      `You see only the grants that apply in: ${scopes.join('; ')}.`,
      `您只能看到在以下范围内生效的授权：${scopes.join('；')}。`,
    ),
  onlyWithin: (scopes: readonly string[]) =>
    say(
      `You see only the grants within: ${scopes.join('; ')}. Wider ones apply there too, and “Who can” includes them.`,
      `您只能看到以下范围之内的授权：${scopes.join('；')}。范围更大的授权同样生效，可在“谁有权限”中查看。`,
    ),
  incomplete: (count: number) =>
    say(
      `Only ${count} grants are shown; some newer ones are left out.`,
      `仅显示 ${count} 条授权，部分较新的授权未列出。`,
    ),
  showMore: say('Show more', '显示更多'),
  beyondMatrix: (root: string) =>
    say(
      `A role marked “in every ${root}” comes from a grant that names no ${root}. Super admins may do everything, and are not shown.`,
      `标有“适用于所有 ${root}”的角色来自未指定 ${root} 的授权。超级管理员拥有全部权限，未在此列出。`,
    ),

  whoCan: say('Who can', '谁有权限'),
  aboutWhoCan: say(
    'Each person and service that has a permission, and why. Those who have it in only a part are listed with that part.',
    '拥有某项权限的每个人员和服务，以及原因。仅在部分范围内拥有权限的人，会连同该范围一并列出。',
  ),
  where: say('Where', '范围'),
  allOfIt: say('All of it', '全部'),
  onlyPart: say('Only', '仅限'),
  listThem: say('List them', '列出'),
  who: say('Who', '对象'),
  why: say('Why', '原因'),
  nobody: say('Nobody.', '没有人。'),

  grants: say('Grants', '授权'),
  noGrants: say('No grants.', '没有授权。'),
  noEntitlements: say('No permissions at present.', '目前没有任何权限。'),
  grant: say('Grant', '授予'),
  grantRole: say('Grant a role', '授予角色'),
  grantTo: (name: string) => say(`Grant a role to ${name}`, `向 ${name} 授予角色`),
  grantOf: (name: string) => say(`Granted to ${name}`, `${name} 的授权`),
  granted: (role: string, name: string) => say(`Granted ${role} to ${name}.`, `已向 ${name} 授予 ${role}。`),
  grantedBy: say('Granted by', '授权人'),
  inert: say('Allows nothing', '已失效'),
  whyInert: say(
    'The policy no longer has this role, or a dimension of this scope.',
    '策略中已没有此角色，或此范围中的某个维度。',
  ),
  reasonHint: say('Auditors will read it. It may be left blank.', '审计人员会看到此理由，可以留空。'),
  grantAnyway: say('Grant anyway', '仍然授予'),
  shortens: (until: string | null) =>
    until
      ? say(
          `They hold this until ${until}. This would end it sooner.`,
          `其现有授权有效至 ${until}，此操作会使其提前结束。`,
        )
      : say('They hold this with no expiry. This would give it one.', '其现有授权永不过期，此操作会为其设置到期时间。'),
  lengthens: (until: string, isForEver: boolean) =>
    say(
      `They hold this until ${until}. This would make it last ${isForEver ? 'for ever' : 'longer'}.`,
      `其现有授权有效至 ${until}，此操作会${isForEver ? '使其永不过期' : '将其延长'}。`,
    ),
  isDisabled: (userId: string) =>
    say(
      `${userId} is disabled. Until they are enabled, this does nothing, and puts nobody in charge.`,
      `${userId} 已被停用。在重新启用之前，此授权不起作用，也不会使其成为负责人。`,
    ),
  grantsInEvery: (role: string, root: string) =>
    say(
      `No ${root} is named, so this grants ${role} in every ${root}, later ones too.`,
      `未指定 ${root}，因此将在所有 ${root}（含以后添加的）中授予 ${role}。`,
    ),
  everyOf: (dimensions: readonly string[]) => say(`every ${dimensions.join(', ')}`, `所有 ${dimensions.join('、')}`),
  everyArea: say('every area', '所有区域'),
  newValue: (dimension: string, value: string, usual: readonly string[]) =>
    say(
      `No grant has the ${dimension} “${value}” so far. ${usual.length > 0 ? `Others have: ${usual.join(', ')}.` : 'Check the spelling.'}`,
      `目前没有任何授权使用 ${dimension}“${value}”。${usual.length > 0 ? `其他授权使用的是：${usual.join('、')}。` : '请检查拼写。'}`,
    ),
  unknownValue: (dimension: string, value: string, usual: readonly string[]) =>
    say(
      `No grant has the ${dimension} “${value}” at present. ${usual.length > 0 ? `Others have: ${usual.join(', ')}.` : 'Check the spelling.'}`,
      `目前没有任何授权使用 ${dimension}“${value}”。${usual.length > 0 ? `其他授权使用的是：${usual.join('、')}。` : '请检查拼写。'}`,
    ),
  noSuch: (kind: string, name: string) =>
    say(`There is no ${kind} “${name}”. Check the spelling.`, `不存在${kind}“${name}”。请检查拼写。`),
  unknownResource: (root: string, name: string) =>
    say(
      `No ${root} “${name}” is registered, and no grant names it. Check the spelling, and the capitals too.`,
      `${root}“${name}”未注册，也没有任何授权使用它。请检查拼写和大小写。`,
    ),
  grantedAt: say('Granted on', '授权时间'),
  holderKind: say('Grant to', '授予对象'),
  permissionList,
  allButPortals: say('All, except those that portals define', '全部（门户自己定义的除外）'),
  aboutRole: (role: Role) =>
    `${role.description ?? ''} ${say(`Allows ${permissionList(role)}.`, `包含权限：${permissionList(role)}。`)}`,
  blankCoversAll: say('A field left blank covers every value.', '留空表示涵盖所有取值。'),
  revokeWarning: (name: string, role: string, scope: string, isEntry: boolean) => ({
    title: say(`Revoke ${role} from ${name}?`, `撤销 ${name} 的${afterChinese(role)}？`),
    loss: isEntry
      ? say(
          `${name} loses this entry: ${scope}. Unless another grant lets them in, a proxy refuses their next request, and a client with a back channel is told within seconds.`,
          `${name} 将失去此准入：${scope}。若没有其他授权允许其进入，代理会拒绝其下一次请求，有后端通道的客户端会在几秒内收到通知。`,
        )
      : say(
          `${name} loses this role, in all of this scope: ${scope}.`,
          `${name} 将在以下整个范围内失去此角色：${scope}。`,
        ),
    action: common.revoke,
    done: say(`Revoked ${role} from ${name}.`, `已撤销 ${name} 的${afterChinese(role)}。`),
  }),
};
