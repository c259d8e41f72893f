// Loaded ahead of a server, to show what recording use costs. No setting switches it off.
import assert from 'node:assert/strict';
import { GrantValidator } from '../../dist/application/access/grant-validator.js';
import { UseRecorder } from '../../dist/application/usage/use-recorder.js';

assert.ok(GrantValidator.prototype.witnessedBy, 'Recording is no longer wired through `witnessedBy`.');
GrantValidator.prototype.witnessedBy = function () {
  return this;
};

for (const name of ['toldToPortal', 'toldOfAllGroups']) {
  assert.ok(UseRecorder.prototype[name], `Recording no longer has \`${name}\`.`);
  UseRecorder.prototype[name] = () => {};
}
