// Steps that several parts of the filling take.
import { PASSWORDS } from '../scene.ts';
import { change } from '../visitors.ts';

export async function addUsers(maker, ...usernames) {
  for (const username of usernames) {
    await change(
      maker,
      `createOrUpdateUser(input: { username: "${username}", password: "${PASSWORDS.others}" }) { userId }`,
    );
  }
}

export const until = (time) => `expiresAt: "${new Date(time).toISOString()}"`;

export const grant = async (giver, to, role, on, more = '') =>
  (await change(giver, `grantRole(to: { ${to} }, role: "${role}", on: { ${on} }, ${more}) { id }`)).id;

export const ask = async (requester, role, on) =>
  (await change(requester, `requestAccess(role: "${role}", on: { ${on} }, minutes: 60, reason: "值班 INC-7") { id }`))
    .id;

export const decide = (approver, id, approve) =>
  change(approver, `decideRequest(id: "${id}", approve: ${approve}, note: "Seen") { id }`);

export const tokenOf = (maker, service) =>
  change(maker, `createToken(name: "job", service: "${service}") { id secret }`);
