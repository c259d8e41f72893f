import { openMongoStore } from '../../adapters/stores/mongodb/mongodb-store.ts';
import { type Mongo, startMongo } from '../support/mongodb.ts';
import { describeEveryPort } from './every-port.ts';

let mongo: Mongo;
beforeAll(async () => {
  mongo = await startMongo();
});
afterAll(() => mongo.stop());

describeEveryPort(() => openMongoStore(mongo.url(), { timeoutMs: 20_000 }));
