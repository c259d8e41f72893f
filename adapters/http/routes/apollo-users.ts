// Apollo's user routes, with its JSON shapes and the messages that scripts look for.
import type { FastifyContextConfig, FastifyInstance } from 'fastify';
import { z } from 'zod';
import type { User } from '../../../application/users/people.ts';
import { badInput, hasCode, notFound } from '../../../domain/errors.ts';
import { MAX_PAGE_SIZE } from '../../../domain/paging.ts';
import { MAX_USER_ID_LENGTH } from '../../../domain/users/user-fields.ts';
import type { Routes, Web } from '../web.ts';

const LIMIT_WITH_NO_KEYWORD = 20;

// As lenient as Spring and Jackson are: `True` is true, an empty parameter is none, and a staff number is a name.
const optional = <T>(schema: z.ZodType<T>) => schema.nullish().transform((value) => value ?? undefined);
const parameter = <T>(schema: z.ZodType<T>) => z.preprocess((value) => value || undefined, schema.optional());
const asText = (value: unknown): unknown =>
  typeof value === 'boolean' || Number.isSafeInteger(value) ? `${value}` : value;
const yesOrNo = z.preprocess(asText, z.stringbool('must be 1 or 0'));
const username = z.union([z.string(), z.int().transform(String)], 'must be text');
const count = z.string().regex(/^\d+$/, 'must be a whole number').transform(Number);

const searchQuery = z.object({
  keyword: z.string().default(''),
  includeInactiveUsers: parameter(yesOrNo),
  offset: parameter(count),
  limit: parameter(count),
});
const saveQuery = z.object({ isCreate: parameter(yesOrNo) });
const saveBody = z.object({
  username: optional(username),
  password: optional(z.string()),
  userDisplayName: optional(z.string()),
  email: optional(z.string()),
  enabled: optional(yesOrNo),
});
const enabledBody = z.object({ username, enabled: yesOrNo });

function read<T>(schema: z.ZodType<T>, value: unknown): T {
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw badInput(
    parsed.error.issues.map(({ path, message }) => `${path.join('.') || 'The body'}: ${message}.`).join(' '),
  );
}

function userInfoOf({ userId, name, email, enabled }: User): object {
  return { userId, name, email: email ?? undefined, enabled: enabled ? 1 : 0 };
}

const unknownUser = (userId: string): Error =>
  badInput(`user not exists for userName:${userId.slice(0, MAX_USER_ID_LENGTH)}`);

function inApollosWords(userId: string, isCreate = false): (error: unknown) => never {
  return (error) => {
    if (hasCode(error, 'NOT_FOUND')) throw unknownUser(userId);
    throw isCreate && hasCode(error, 'CONFLICT') ? badInput(`user already exists for userName:${userId}`) : error;
  };
}

function userRoutes(app: FastifyInstance, { useCases }: Web, root: string, config: FastifyContextConfig): void {
  app.get(`${root}/user`, { config }, async ({ call }) => {
    const me = await useCases.getMe({}, call);
    return me && userInfoOf(me);
  });

  app.get(`${root}/users`, { config }, async ({ query, call }) => {
    const { keyword, includeInactiveUsers: includeDisabled = false, offset = 0, limit } = read(searchQuery, query);
    // Apollo ignores the limit and returns every match, so a script that gives none gets as many as a page holds.
    const most = keyword === '' && !includeDisabled ? LIMIT_WITH_NO_KEYWORD : MAX_PAGE_SIZE;
    return (await useCases.searchUsers({ keyword, includeDisabled, offset, limit: limit ?? most }, call)).items.map(
      userInfoOf,
    );
  });

  app.get<{ Params: { userId: string } }>(`${root}/users/:userId`, { config }, async ({ params, call }, reply) => {
    const [user] = await useCases.findUsers({ userIds: [params.userId] }, call);
    if (!user && root !== '') throw unknownUser(params.userId);
    return reply.send(user && userInfoOf(user));
  });

  app.post(`${root}/users`, { config }, async ({ query, body, call }, reply) => {
    const { isCreate } = read(saveQuery, query);
    const { username: userId = '', password = '', userDisplayName: name, email, enabled } = read(saveBody, body);
    await useCases
      .saveUser({ userId, password, name, email, enabled, isCreate }, call)
      .catch(inApollosWords(userId, isCreate));
    return reply.send();
  });

  app.put(`${root}/users/enabled`, { config }, async ({ body, call }, reply) => {
    const { username: userId, enabled } = read(enabledBody, body);
    await useCases.setUserEnabled({ userId, enabled }, call).catch(inApollosWords(userId));
    return reply.send();
  });
}

export const apolloUserRoutes: Routes = (app, web) => {
  userRoutes(app, web, '', {});
  userRoutes(app, web, '/openapi/v1', { refusal: 'json' });
  app.all('/openapi/*', { config: { refusal: 'json' } }, () => {
    throw notFound('There is no such route.');
  });
  app.get('/prefix-path', { config: { caller: 'ignored' } }, (request) => web.site.prefix(request.raw));
};
