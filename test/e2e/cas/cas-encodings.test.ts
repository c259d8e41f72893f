import iconv from 'iconv-lite';
import { forThisTest } from '../../support/for-this-test.ts';
import { startGatehouse } from '../../support/gatehouse.ts';
import { answering, startLocalServer } from '../../support/local-server.ts';
import { watchLog } from '../../support/log.ts';
import { Visitor } from '../../support/visitor.ts';

const success = (name) =>
  `<cas:serviceResponse xmlns:cas="http://www.yale.edu/tp/cas"><cas:authenticationSuccess><cas:user>${name}</cas:user></cas:authenticationSuccess></cas:serviceResponse>`;

async function start(settings = {}) {
  const cas = forThisTest(await startLocalServer(null));
  const gatehouse = forThisTest(await startGatehouse({ profile: 'cas,auth', casUrl: cas.url, ...settings }));
  async function signIn(body, type = 'text/xml') {
    cas.handle = answering(200, body, { 'content-type': type });
    const visitor = new Visitor();
    const { url } = await visitor.go(`${gatehouse.url}/signin/cas`, { stopAt: '/login' });
    const page = await visitor.go(`${new URL(url).searchParams.get('service')}&ticket=ST-1`);
    return { visitor, outcome: (await visitor.me(gatehouse))?.userId ?? page.status };
  }
  return { gatehouse, signIn };
}

test.each([
  ['the header', 'gbk', 'text/xml; charset=GBK', '', {}],
  ['the XML declaration', 'gbk', 'text/xml', '<?xml version="1.0" encoding="GB2312"?>', {}],
  ['a byte-order mark', 'utf-16le', 'text/xml; charset=utf-8', '\ufeff', {}],
  ['the setting', 'gbk', 'text/xml;charset=ISO-8859-1', '', { casEncoding: 'gbk' }],
])('张三 and 李四 are two people when %s says %s', async (_, encoding, type, prolog, settings) => {
  const { signIn } = await start(settings);
  for (const name of ['张三', '李四']) {
    expect((await signIn(iconv.encode(prolog + success(name), encoding), type)).outcome).toBe(name);
  }
});

test.each([
  ['GBK that is not declared', iconv.encode(success('张三'), 'gbk'), 'text/xml'],
  ['a byte that GBK does not have', Buffer.from(success('a\xff'), 'latin1'), 'text/xml; charset=gbk'],
  ['an unknown encoding', Buffer.from(success('ada')), 'text/xml; charset=klingon'],
])('%s signs nobody in, and the log names the setting', async (_, body, type) => {
  const { gatehouse, signIn } = await start();
  const log = watchLog(gatehouse);
  expect((await signIn(body, type)).outcome).toBe(503);
  expect(log()).toContain('GATEHOUSE_CAS_ENCODING');
});

test('a name that the server itself has garbled is refused, and so is the session of an account that has one', async () => {
  const { gatehouse, signIn } = await start();
  expect((await signIn(success('\ufffd\ufffd'))).outcome).toBe(403);
  const { visitor } = await signIn(success('ada'));
  const account = await gatehouse.deps.users.findByUserId('ada');
  await gatehouse.deps.users.update({ ...account, subjectId: '\ufffd\ufffd', version: account.version + 1 });
  expect(await visitor.me(gatehouse)).toBeNull();
});

test('the staff directory is decoded as it declares too', async () => {
  const body = iconv.encode('{"users":[{"userId":"张三"}]}', 'gbk');
  const directory = forThisTest(
    await startLocalServer(answering(200, body, { 'content-type': 'application/json; charset=gbk' })),
  );
  const admin = await (await start({ casDirectoryUrl: directory.url })).gatehouse.admin();
  const search = () => admin.graphql('{ searchUsers(keyword: "张") { items { userId } } }');
  expect((await search()).data.searchUsers.items).toEqual([{ userId: '张三' }]);
  directory.handle = answering(200, body, { 'content-type': 'application/json' });
  expect((await search()).code).toBe('UNAVAILABLE');
});
