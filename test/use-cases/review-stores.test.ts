import { tempFolder } from '../support/processes.ts';
import { describeReviewsOn } from '../support/reviews-on-a-store.ts';

const folder = await tempFolder();
afterAll(() => folder.remove());

describe('in memory', () => describeReviewsOn(() => 'memory:'));
describe('on SQLite', () => describeReviewsOn(() => `sqlite:${folder.path}/store.db`));
