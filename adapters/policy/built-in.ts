import { readFileSync } from 'node:fs';
import { AccessPolicy } from '../../domain/access/access-policy.ts';
import { packagePath } from '../system/package-root.ts';

export const BUILT_IN_POLICY = packagePath('adapters/policy/apollo.policy.json');

/** The tests check this file, so that a start need not load what checks it. */
export function builtInPolicy(): AccessPolicy {
  return new AccessPolicy(JSON.parse(readFileSync(BUILT_IN_POLICY, 'utf8')));
}
