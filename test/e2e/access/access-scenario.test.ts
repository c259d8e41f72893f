import { runAccessScenario } from '../../support/access-scenario.ts';
import { tempFolder } from '../../support/processes.ts';

test("an app's life on the memory store", () => runAccessScenario('memory:'));

test("an app's life on SQLite", async () => {
  const folder = await tempFolder();
  await runAccessScenario(`sqlite:${folder.path}/gatehouse.db`).finally(folder.remove);
});
