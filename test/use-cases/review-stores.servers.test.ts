import { type Mongo, startMongo } from '../support/mongodb.ts';
import { describeReviewsOn } from '../support/reviews-on-a-store.ts';

let mongo: Mongo;
beforeAll(async () => {
  mongo = await startMongo();
});
afterAll(() => mongo.stop());

describe('on MongoDB', () => describeReviewsOn(() => mongo.url()));
