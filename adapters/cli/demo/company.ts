// An invented company that runs an online shop.
import type { SubjectName } from '../../../application/access/subject-resolver.ts';
import type { Scope } from '../../../domain/access/scope.ts';

/** Username and display name. */
export const PEOPLE: Readonly<Record<string, string>> = {
  'amara.okafor': 'Amara Okafor',
  'ben.carter': 'Ben Carter',
  'chen.jing': '陈静',
  'daniel.reyes': 'Daniel Reyes',
  'elena.petrova': 'Elena Petrova',
  'farah.haddad': 'Farah Haddad',
  'grace.kim': 'Grace Kim',
  'guo.lei': '郭磊',
  'hannah.weber': 'Hannah Weber',
  'he.xiaoyu': '何晓雨',
  'huang.min': '黄敏',
  'isaac.moore': 'Isaac Moore',
  'jonas.lind': 'Jonas Lind',
  'kavya.nair': 'Kavya Nair',
  'li.wei': '李伟',
  'lin.yue': '林悦',
  'liu.yang': '刘洋',
  'maya.singh': 'Maya Singh',
  'noah.fischer': 'Noah Fischer',
  'olivia.brooks': 'Olivia Brooks',
  'pedro.alves': 'Pedro Alves',
  'sun.hao': '孙浩',
  'tom.walsh': 'Tom Walsh',
  'wang.fang': '王芳',
  'wu.ting': '吴婷',
  'yuki.mori': 'Yuki Mori',
  'zhang.qiang': '张强',
  'zhao.xin': '赵欣',
  'zhou.jie': '周洁',
  'zoe.martin': 'Zoé Martin',
};

export const LEAVER = 'tom.walsh';

/** The first member manages the group. */
export const GROUPS: Readonly<Record<string, readonly string[]>> = {
  'shop-developers': ['li.wei', 'ben.carter', 'chen.jing', 'kavya.nair', 'noah.fischer', 'sun.hao', 'tom.walsh'],
  'payments-team': ['amara.okafor', 'guo.lei', 'hannah.weber', 'wu.ting', 'pedro.alves'],
  'release-managers': ['maya.singh', 'zhang.qiang', 'elena.petrova'],
  'site-reliability': ['jonas.lind', 'liu.yang', 'farah.haddad'],
  'people-operations': ['olivia.brooks', 'zhou.jie'],
  测试团队: ['wang.fang', 'he.xiaoyu', 'isaac.moore', 'yuki.mori'],
};

/** App and owner. */
export const APPS: Readonly<Record<string, string>> = {
  shop: 'li.wei',
  payments: 'amara.okafor',
  search: 'grace.kim',
  warehouse: 'huang.min',
  'mobile-api': 'daniel.reyes',
};

export const SERVICES: Readonly<Record<string, string>> = {
  'config-portal': 'Asks who may edit and release configuration',
  'deploy-bot': 'Releases from the build pipeline',
};

export const GRANTS: readonly (readonly [to: SubjectName, role: string, on: Scope, hours?: number])[] = [
  [{ group: 'shop-developers' }, 'ModifyNamespace', { app: 'shop', env: 'DEV' }],
  [{ group: 'shop-developers' }, 'ReleaseNamespace', { app: 'shop', env: 'DEV' }],
  [{ group: 'shop-developers' }, 'ModifyNamespace', { app: 'shop', env: 'FAT' }],
  [{ group: 'shop-developers' }, 'Viewer', { app: 'shop', env: 'PRO' }],
  [{ group: 'shop-developers' }, 'Viewer', { app: 'search' }],
  [{ group: 'release-managers' }, 'ReleaseNamespace', { app: 'shop', env: 'PRO' }],
  [{ group: 'release-managers' }, 'ReleaseNamespace', { app: 'payments', env: 'PRO' }],
  [{ group: '测试团队' }, 'ReleaseNamespace', { app: 'shop', env: 'FAT' }],
  [{ group: '测试团队' }, 'ModifyNamespace', { app: 'mobile-api', env: 'FAT' }],
  [{ group: 'payments-team' }, 'ModifyNamespace', { app: 'payments' }],
  [{ group: 'site-reliability' }, 'Viewer', {}],
  [{ group: 'people-operations' }, 'ManageUsers', {}],
  [{ user: 'chen.jing' }, 'ModifyNamespace', { app: 'shop', env: 'PRO', namespace: 'checkout' }, 8],
  [{ user: 'zhao.xin' }, 'Viewer', { app: 'shop' }],
  [{ user: 'lin.yue' }, 'ModifyNamespace', { app: 'warehouse', cluster: 'shanghai' }, 30 * 24],
  [{ user: 'li.wei' }, 'CreateApplication', {}],
  [{ service: 'deploy-bot' }, 'ReleaseNamespace', { app: 'shop', env: 'DEV' }],
  [{ service: 'deploy-bot' }, 'ReleaseNamespace', { app: 'shop', env: 'FAT' }],
  [{ service: 'config-portal' }, 'CheckAccess', {}],
];

/** Whom to sign in as, and what each will see. */
export const TOUR: Readonly<Record<string, string>> = {
  apollo: 'a super admin',
  'li.wei': 'the owner of the app shop',
  'olivia.brooks': 'a manager of users and groups',
  'ben.carter': 'a developer, with nothing to administer',
};
