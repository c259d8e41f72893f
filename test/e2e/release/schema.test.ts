import { buildSchema, printSchema } from 'graphql';
import { schema } from '../../../adapters/graphql/schema.ts';
import { schemaBreaks } from './breaking-changes.ts';
import { RELEASES } from './releases.ts';

test.each(RELEASES)('the schema breaks no client of $version', (release) => {
  expect(schemaBreaks(buildSchema(release.text('schema.graphql')), buildSchema(printSchema(schema)))).toEqual([]);
});

describe('the comparison', () => {
  const BEFORE = 'type Query { users(limit: Int = 10, by: By): [ID!]!, me: ID } input By { name: ID, exact: Boolean }';
  const breaksAfter = (from, to) => schemaBreaks(buildSchema(BEFORE), buildSchema(BEFORE.replace(from, to)));

  test.each([
    [', me: ID', '', /Query.me was removed/],
    ['[ID!]!', '[ID!]', /Query.users changed type/],
    ['by: By', 'by: By, page: Int!', /required arg page/],
    ['= 10', '= 20', /limit has changed defaultValue/],
    [' = 10', '', /limit defaultValue was removed/],
    ['exact: Boolean', 'exact: Boolean = true', /By.exact has another default/],
    ['input By', 'input By @oneOf', /By takes only one field/],
  ])('sees "%s" become "%s"', (from, to, message) => {
    expect(breaksAfter(from, to)).toEqual([expect.stringMatching(message)]);
  });

  test('allows a new field and a new optional argument', () => {
    expect(breaksAfter('me: ID', 'me(full: Boolean): ID, you: ID')).toEqual([]);
  });
});
