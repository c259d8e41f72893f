import { serveCli } from '../../support/cli.ts';
import { basic, Client } from '../../support/client.ts';
import { ADMIN_PASSWORD, startGatehouse } from '../../support/gatehouse.ts';

test('the metrics token opens the metrics and nothing else', async () => {
  const metricsToken = 'for-the-scraper-alone';
  const server = await startGatehouse({ metricsToken });
  try {
    const scraper = server.client({ authorization: `Bearer ${metricsToken}` });
    await server.client().request('/users/someone-secret');
    const metrics = await (await scraper.request('/metrics')).text();

    expect(metrics).toMatch(
      /^gatehouse_http_request_duration_seconds_count\{route="\/users\/:userId",status="302"\} 1$/m,
    );
    expect(metrics).toMatch(/^gatehouse_password_checks 0$/m);
    expect(metrics).toMatch(/^process_resident_memory_bytes \d+$/m);
    expect(metrics).not.toContain('someone-secret');
    expect((await scraper.request('/user')).status).toBe(401);
    expect((await server.client({ authorization: `Bearer ${metricsToken}x` }).request('/metrics')).status).toBe(401);
  } finally {
    await server.close();
  }
});

async function logOf(env, act) {
  const server = await serveCli({
    env: { GATEHOUSE_STORE: 'memory:', GATEHOUSE_ADMIN_PASSWORD: ADMIN_PASSWORD, ...env },
  });
  const result = await act(new Client(server.url)).finally(server.stop);
  return { result, log: server.output.stderr };
}

test('a log line is JSON, with the request id that the caller was given', async () => {
  const headers = { authorization: basic('apollo', ADMIN_PASSWORD), 'x-request-id': 'from-a-stranger' };
  const { result, log } = await logOf({ GATEHOUSE_LOG_LEVEL: 'debug' }, (client) =>
    client.request('/user?ticket=secret', { headers }),
  );
  const requestId = result.headers.get('x-request-id');

  expect(requestId).not.toBe('from-a-stranger');
  expect(JSON.parse(log)).toMatchObject({ level: 'debug', requestId, route: '/user', status: 200, user: 'apollo' });
  expect(log).not.toContain('secret');
});

test("the text format is readable, and a trusted proxy's request id is kept", async () => {
  const env = { GATEHOUSE_LOG_FORMAT: 'text', GATEHOUSE_TRUSTED_PROXIES: '127.0.0.1' };
  const { log } = await logOf(env, (client) =>
    client.request('/openapi/v1/user', { headers: { 'x-request-id': 'from-nginx' } }),
  );
  expect(log).toMatch(/INFO.*Answered\..*from-nginx/);
});
