import { optionsOf } from '../../../adapters/transfer/apollo/mysql-options.ts';

const tlsOf = (end) => optionsOf(`jdbc:mysql://db.example.com:3306/ApolloPortalDB?${end}`, 'pw').ssl;

test.each([
  'ssl_mode=REQUIRED',
  'ssl-mode=verify_identity',
  'sslMode=verify-full',
  'useSSL=yes',
  'use_ssl=1',
  'ssl=%74rue',
  'verifyServerCertificate=true',
  'characterEncoding=utf8&amp;useSSL=true',
  'characterEncoding=utf8?ssl=true',
  'characterEncoding=utf8;sslMode=REQUIRED',
  'useSSL=true&verifyServerCertificate=false&trustCertificateKeyStoreUrl=file:ca.jks',
])('%s gives TLS, with the certificate checked', (end) => {
  expect(tlsOf(end)).toEqual({ rejectUnauthorized: true, verifyIdentity: true });
});

test.each([
  'characterEncoding=utf8',
  'characterEncoding=utf8&useSSL=false&serverTimezone=Asia/Shanghai&allowPublicKeyRetrieval=true',
  'useUnicode=true&autoReconnect=true&verifyServerCertificate=false&enabledTLSProtocols=TLSv1.2',
  'sslMode=DISABLED&sessionVariables=sql_mode=ANSI&useServerPrepStmts=true&useLocalSessionState=true',
  'sslMode=PREFERRED',
])("the JDBC options %s of Apollo's settings are taken, and ask for no TLS", (end) => {
  expect(tlsOf(end)).toBeUndefined();
});

test.each([
  ['useSSL=hunter2', /useSSL must be one of true, /],
  ['ssl', /ssl must be one of true, /],
  ['sslmode=require', /sslmode must be one of REQUIRED, /],
  ['tls=true', /option tls, and would connect without TLS/],
  ['trustCertificateKeyStorePassword=hunter2', /option trustCertificateKeyStorePassword, and/],
])('%s is refused by its name, and its value is not repeated', (end, message) => {
  expect(() => tlsOf(end)).toThrow(message);
  expect(() => tlsOf(end)).not.toThrow('hunter2');
});
