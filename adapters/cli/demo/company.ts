// An invented company that runs an online shop.

import type { SubjectName } from '../../../application/access/subject-resolver.ts';
import type { Scope } from '../../../domain/access/scope.ts';
import type { AreaInput } from '../../../domain/portals/areas.ts';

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

export const GROUPS: Readonly<Record<string, readonly string[]>> = {
  'shop-developers': ['li.wei', 'ben.carter', 'chen.jing', 'kavya.nair', 'noah.fischer', 'sun.hao', 'tom.walsh'],
  'payments-team': ['amara.okafor', 'guo.lei', 'hannah.weber', 'wu.ting', 'pedro.alves'],
  'release-managers': ['maya.singh', 'zhang.qiang', 'elena.petrova'],
  'site-reliability': ['jonas.lind', 'liu.yang', 'farah.haddad'],
  'people-operations': ['olivia.brooks', 'zhou.jie'],
  'new-joiners': ['yuki.mori', 'zoe.martin'],
  测试团队: ['wang.fang', 'he.xiaoyu', 'isaac.moore', 'yuki.mori'],
};

/** Changing a group takes the right to hand out all that it holds, so only some groups can have a manager. */
export const MANAGERS: Readonly<Record<string, string>> = {
  'shop-developers': 'li.wei',
  'payments-team': 'amara.okafor',
  'new-joiners': 'olivia.brooks',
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
  [{ user: 'ben.carter' }, 'Viewer', { app: 'search' }],
  [{ user: 'li.wei' }, 'Viewer', { app: 'search' }],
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
  [{ user: 'farah.haddad' }, 'Auditor', {}],
  [{ service: 'deploy-bot' }, 'ReleaseNamespace', { app: 'shop', env: 'DEV' }],
  [{ service: 'deploy-bot' }, 'ReleaseNamespace', { app: 'shop', env: 'FAT' }],
  [{ service: 'config-portal' }, 'CheckAccess', {}],
];

interface DemoPortal {
  readonly title: string;
  readonly owner: string;
  readonly areas: readonly AreaInput[];
  /** With no area, to all of them. */
  readonly entry: readonly (readonly [to: SubjectName, area?: string])[];
}

export const PORTALS: Readonly<Record<string, DemoPortal>> = {
  wiki: {
    title: 'Company wiki',
    owner: 'li.wei',
    areas: [
      { name: 'admin', paths: ['/admin'] },
      { name: 'status', paths: ['/status'], isPublic: true },
    ],
    entry: [[{ group: 'everyone' }, 'main'], [{ group: 'site-reliability' }]],
  },
  builds: {
    title: 'Build server',
    owner: 'li.wei',
    areas: [{ name: 'releases', paths: ['/releases'] }],
    entry: [[{ group: 'shop-developers' }, 'main'], [{ group: 'release-managers' }], [{ user: 'li.wei' }]],
  },
  people: {
    title: '人事门户',
    owner: 'olivia.brooks',
    areas: [{ name: 'payroll', paths: ['/payroll'] }],
    entry: [[{ group: 'new-joiners' }, 'main'], [{ group: 'people-operations' }]],
  },
};

/** Whom to sign in as, and what each will see. */
export const TOUR: Readonly<Record<string, string>> = {
  apollo: 'a super admin, whose overview shows what needs attention',
  'li.wei': 'owns the wiki, the build server and the app shop, and has a request and a review to decide',
  'amara.okafor': 'owns the back office, and defines its roles',
  'hannah.weber': "hands out the back office's roles in the region eu",
  'olivia.brooks': 'adds and disables people, owns the people portal, and manages new-joiners',
  'farah.haddad': 'an auditor, who has started a review, and can see who could release to production last week',
  'ben.carter': 'a developer, who may use the wiki but not its /admin',
};
