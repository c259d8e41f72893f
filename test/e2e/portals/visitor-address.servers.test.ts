import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import { PROXIES } from '../../../adapters/console/pages/portals/proxy-lines.ts';
import { BALANCER, startBalancer } from '../../support/balancer.ts';
import { basic } from '../../support/client.ts';
import { codeBlocks } from '../../support/docs.ts';
import { PASSWORD } from '../../support/gatehouse.ts';
import { REPO_ROOT } from '../../support/processes.ts';
import { startGuardedPortal } from '../../support/proxies.ts';
import { foundCompany } from './company.ts';
import { startBehind } from './proxies.ts';

const GUIDE = 'docs/guides/production.md';
const here = (text: string) => text.replaceAll('10.0.0.5', BALANCER);
const guided = parse(here(codeBlocks(GUIDE, 'sh').find((block) => block.includes('10.0.0.5'))));
const settings = { trustedProxies: guided.GATEHOUSE_TRUSTED_PROXIES, failuresPerAccount: 3 };
const [traefikOption] = /--entryPoints\S+trustedIPs=[\d.]+/.exec(here(readFileSync(join(REPO_ROOT, GUIDE), 'utf8')));

const STARTS = {
  ...Object.fromEntries(
    PROXIES.map((proxy) => [
      proxy,
      async () => {
        const site = await startBehind(proxy, { settings, args: proxy === 'Traefik' ? [traefikOption] : [] });
        await foundCompany(site.gatehouse, site);
        return site;
      },
    ]),
  ),
  ...Object.fromEntries(
    ['nginx', 'caddy'].map((proxy) => [
      `${proxy}, asking for a permission`,
      async () => {
        const site = await startGuardedPortal(proxy, { settings });
        await site.gatehouse.newUser('ann');
        return site;
      },
    ]),
  ),
};

describe.each(Object.keys(STARTS))('behind %s', (name) => {
  let site;
  let balancer;
  let visitors = 20;
  const newAddress = () => `127.0.0.${visitors++}`;

  beforeAll(async () => {
    site = await STARTS[name]();
    balancer = await startBalancer(site.sso);
  });
  afterAll(() => {
    balancer?.close();
    return site?.stop();
  });

  describe.each(['through a load balancer', 'directly'])('reached %s', (way) => {
    const send = (url, options) => (way === 'directly' ? site : balancer).send(url, options);

    test.each(['wiki', 'sso'])("wrong passwords at %s count against the guesser's own address", async (host) => {
      const [guesser, ann] = [newAddress(), newAddress()];
      const attempt = (from, password, claims = {}) =>
        send(`${site[host]}/user`, { from, headers: { authorization: basic('ann', password), ...claims } });
      for (const claimed of [ann, `${ann}, ${BALANCER}`, [ann, '127.0.0.1']]) {
        expect((await attempt(guesser, 'wrong', { 'x-forwarded-for': claimed })).status).toBe(401);
      }
      expect((await attempt(guesser, PASSWORD, { 'x-forwarded-for': newAddress() })).headers).toHaveProperty(
        'retry-after',
      );
      expect((await attempt(ann, PASSWORD)).status).toBe(200);
      const { audit } = await (await site.gatehouse.admin()).data(
        '{ audit(kind: "signin.failed") { items { address } } }',
      );
      expect(audit.items[0]).toEqual({ address: guesser });
    });
  });

  test("a visitor's X-Forwarded headers, which the load balancer passes on, do not change the question", async () => {
    const { host } = new URL(site.wiki);
    const other = site.tools ? new URL(site.tools).host : 'other.test';
    await (await site.gatehouse.admin()).data(
      `mutation { savePortal(input: { name: "open", url: "https://${other}", areas: [{ name: "main", paths: [], public: true }] }) { name } }`,
    );
    for (const headers of [
      { 'x-forwarded-uri': '/pub' },
      { 'x-forwarded-uri': '/pub', 'x-replaced-path': '/pub' },
      { 'x-forwarded-host': other },
      { 'x-forwarded-host': [other, host] },
      { 'x-forwarded-host': [host, other] },
    ]) {
      const { status } = await balancer.send(`${site.wiki}/admin`, { headers });
      expect([headers, [401, 403, 404].includes(status)]).toEqual([headers, true]);
    }
  });
});
