import { startGatehouse } from '../../support/gatehouse.ts';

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
