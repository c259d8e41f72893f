import { type Mongo, startMongo } from '../support/mongodb.ts';
import { describeShuttingOut } from '../support/shutting-out.ts';

let mongo: Mongo;
beforeAll(async () => {
  mongo = await startMongo();
});
afterAll(() => mongo.stop());

describe('on MongoDB', () => describeShuttingOut(() => mongo.url()));
