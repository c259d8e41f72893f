import { runAccessScenario } from '../../support/access-scenario.ts';
import { startMongo } from '../../support/mongodb.ts';

test("an app's life on MongoDB", async () => {
  const mongo = await startMongo();
  await runAccessScenario(mongo.url()).finally(() => mongo.stop());
}, 120_000);
