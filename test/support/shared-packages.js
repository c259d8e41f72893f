// Jest compiles every module anew for each suite. These packages are the real ones, loaded once for each worker.
// A package does not belong here if a test changes it, if it sets globals, or if it must see a test's `Date.now`.
import { jest } from '@jest/globals';

const IMPORTED = [
  '@fastify/formbody',
  '@zxcvbn-ts/language-common',
  'bcryptjs',
  'fastify',
  'inversify',
  'lru-cache',
  'pino',
  'piscina',
  'uuid',
  'zod',
  // There may be only one copy of `graphql`, so all that use it go with it.
  'graphql',
  'graphql-yoga',
  '@escape.tech/graphql-armor-cost-limit',
  '@escape.tech/graphql-armor-max-aliases',
  '@escape.tech/graphql-armor-max-depth',
  '@escape.tech/graphql-armor-max-directives',
  '@pothos/core',
];

for (const name of IMPORTED) jest.unstable_mockModule(name, () => globalThis.inWorker.import(name));
jest.doMock('graphql-jit', () => globalThis.inWorker.require('graphql-jit'));
