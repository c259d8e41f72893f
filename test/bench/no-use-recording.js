// Loaded ahead of a server, to show what recording use costs. No setting switches it off.
import assert from 'node:assert/strict';
import { GrantValidator } from '../../dist/application/access/grant-validator.js';

assert.ok(GrantValidator.prototype.witnessedBy, 'Recording is no longer wired through `witnessedBy`.');
GrantValidator.prototype.witnessedBy = function () {
  return this;
};
