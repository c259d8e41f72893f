import { builtInPolicy } from '../../../adapters/policy/built-in.ts';
import { loadPolicy } from '../../../adapters/policy/policy-file.ts';

test('the built-in policy, which a start reads unchecked, passes every check unchanged', () => {
  expect(builtInPolicy().definition).toEqual(loadPolicy().definition);
});
