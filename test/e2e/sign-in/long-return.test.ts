import { forThisTest } from '../../support/for-this-test.ts';
import { ADMIN_PASSWORD, startGatehouse } from '../../support/gatehouse.ts';

test('a page whose address is too long for a cookie is still returned to, after a wrong password too', async () => {
  const client = forThisTest(await startGatehouse()).client();
  const page = `/users?keyword=${'%E5%BC%A0'.repeat(500)}`;
  const signInPage = `/signin?rd=${encodeURIComponent(page)}`;
  const signIn = (password) => client.request(signInPage, { form: { username: 'apollo', password } });

  expect((await client.request(page)).headers.get('location')).toBe(signInPage);
  expect((await signIn('wrong')).headers.get('location')).toBe(`${signInPage}#/error`);
  expect((await signIn(ADMIN_PASSWORD)).headers.get('location')).toBe(page);
});
