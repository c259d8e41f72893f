import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fastify } from 'fastify';
import { loadPolicy } from '../../../adapters/policy/policy-file.ts';
import { numbered, withPolicyFile } from '../../support/access.ts';
import { codeBlocks } from '../../support/docs.ts';
import { startGatehouse } from '../../support/gatehouse.ts';
import { REPO_ROOT } from '../../support/processes.ts';

const readJson = (path) => JSON.parse(readFileSync(join(REPO_ROOT, path), 'utf8'));
const TEXT = codeBlocks('docs/reference/permissions.md', 'jsonc')[0];
const POLICY = JSON.parse(TEXT);
const load = (content) => withPolicyFile(content, (path) => loadPolicy(path).definition);

test('the JSON Schema accepts the built-in and the documented policy, and not a misspelt one', async () => {
  // Fastify is here for its JSON Schema validator.
  const app = fastify({ ajv: { customOptions: { removeAdditional: false, coerceTypes: false } } });
  app.post('/', { schema: { body: readJson('docs/policy.schema.json') } }, () => '');
  const isValid = async (body) => (await app.inject({ method: 'POST', url: '/', body })).statusCode === 200;
  const policies = [
    readJson('adapters/policy/apollo.policy.json'),
    POLICY,
    JSON.parse(TEXT.replace('global', 'globl')),
  ];
  expect(await Promise.all(policies.map(isValid))).toEqual([true, true, false]);
});

test.each([
  [
    '"Read", "Invite"]',
    '"Read", "Invit"]',
    'roles.Lead.permissions[1]: Unknown permission "Invit". The policy has: Read,',
  ],
  ['"grantedWith": "Invite"', '"grantedWith": "Lead"', 'roles.Operator.grantedWith: Unknown permission "Lead"'],
  ['"global"', '"globl"', 'roles.Founder: Unrecognized key: "globl"'],
  ['"global": true', '"global": "true"', 'roles.Founder.global: Invalid input: expected boolean'],
  ['"Founder"', '"The Founder"', 'roles["The Founder"]: a name starts with a letter'],
  ['"Founder"', '"Lead"', 'line 10, column 5: "Lead" appears twice'],
  ['"Founder"', '"__proto__"', 'line 10, column 5: "__proto__" is reserved'],
  ['"Deploy", "Invite"', '"Deploy", "Deploy", "Invite"', 'permissions[2]: "Deploy" is listed twice'],
  ['"name": "project"', '"name": "region"', 'dimensions[1]: "region" is listed twice'],
  ['"name": "project"', '"name": "permission"', 'dimensions[0]: the name "permission" is reserved'],
  ['"name": "project"', '"name": "a=b"', 'dimensions[0].name: a dimension is up to 32'],
  ['"europe"', '"Europe"', 'dimensions[1].aliases.Europe: write both sides as they are after trim and case'],
  ['{ "role": "Lead" }', '{ "role": "Boss" }', 'ownerRoles[0]: Unknown role "Boss"'],
  ['{ "role": "Lead" }', '{ "role": "Founder" }', 'ownerRoles[0]: Founder is a system role'],
  ['{ "region": "eu" }', '{ "zone": "eu" }', 'ownerRoles[1]: Unknown dimension "zone"'],
  ['{ "region": "eu" }', '{ "project": "x" }', 'ownerRoles[1].scope: leave out project'],
  [
    '"registerResource": "StartProject"',
    '"registerResource": "Founder"',
    'duties.registerResource: Unknown permission',
  ],
  ['"project" },', '"project" }', 'line 4, column 5: not JSON: comma expected'],
  ['"project"', '“project”', 'line 3, column 15: not JSON: invalid symbol at "“project”"'],
  ['{ "region": "eu" }', '{ "region": "eu " }', 'ownerRoles[1].scope.region: remove the spaces around "eu "'],
])('%s written as %s names the place', async (right, wrong, message) => {
  await expect(load(TEXT.replace(right, wrong))).rejects.toThrow(message);
});

test.each([
  ['nothing', '', 'line 1, column 1: not JSON: value expected'],
  ['a list', '[]', 'top level: Invalid input: expected object'],
  ['deep nesting', '['.repeat(100_000), 'nested too deeply'],
  ['many faults', { ...POLICY, ownerRoles: numbered('R', 25).map((role) => ({ role })) }, 'and 5 more.'],
  ['a legacy code page', Buffer.from(`// é\n${TEXT}`, 'latin1'), 'Save it as UTF-8'],
])('a file of %s is refused', async (_, content, message) => {
  await expect(load(content)).rejects.toThrow(message);
});

test.each([
  ['a byte-order mark and CRLF', `\ufeff${TEXT.replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['comments and trailing commas', `// 策略\n${TEXT.replaceAll('"]', '",]')}`],
])('a file with %s reads the same', async (_, content) => {
  expect(await load(content)).toEqual(POLICY);
});

test('a bad or missing file stops the start and is named', async () => {
  await withPolicyFile({ ...POLICY, dimensions: [] }, async (policy) => {
    await expect(startGatehouse({ policy })).rejects.toThrow(`The policy ${policy} is not valid:\n  dimensions: `);
    await expect(startGatehouse({ policy: `${policy}5` })).rejects.toThrow(`${policy}5 does not exist`);
  });
});
