import { createHmac } from 'node:crypto';
import { sessionSecretOf } from '../dataset.js';

export const SECRET = 'only for the benchmark, 4c1d9e07b3a8f265';

export const roleOf = (user) => (user % 100 === 0 ? 'user' : 'admin');

export function cookieOf(user) {
  const token = sessionSecretOf(user);
  const signature = createHmac('sha256', SECRET).update(token).digest('base64');
  return `better-auth.session_token=${encodeURIComponent(`${token}.${signature}`)}`;
}
