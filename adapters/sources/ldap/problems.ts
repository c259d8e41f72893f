import { ResultCodeError } from 'ldapts';

/** The result codes of RFC 4511 that Gatehouse tells apart. */
export const RESULT = {
  sizeLimitExceeded: 4,
  strongerAuthRequired: 8,
  referral: 10,
  adminLimitExceeded: 11,
  confidentialityRequired: 13,
  constraintViolation: 19,
  noSuchObject: 32,
  invalidDnSyntax: 34,
  inappropriateAuthentication: 48,
  invalidCredentials: 49,
  unwillingToPerform: 53,
} as const;

/** Why the directory can not be used, in words for the operator: the log and `gatehouse doctor` show them. */
export class Problem extends Error {
  override readonly name = 'LdapProblem';
}

export function hasResult(error: unknown, ...codes: number[]): boolean {
  const original = error instanceof Problem ? error.cause : error;
  return original instanceof ResultCodeError && codes.includes(original.code);
}

export type Step = { readonly kind: 'startTls' | 'bind' } | { readonly kind: 'search'; readonly base: string };

const USE_TLS = 'Use ldaps://, or set GATEHOUSE_LDAP_START_TLS=true.';

function explainRefusal(error: ResultCodeError, step: Step): string {
  const is = (...codes: number[]): boolean => codes.includes(error.code);
  if (step.kind === 'startTls') return 'does not offer StartTLS. Give the server a certificate, or use ldaps://.';
  if (is(RESULT.confidentialityRequired, RESULT.strongerAuthRequired)) return `insists on TLS. ${USE_TLS}`;
  if (step.kind === 'search') {
    if (is(RESULT.noSuchObject, RESULT.invalidDnSyntax, RESULT.referral)) {
      return `has no entry ${step.base}, or hides it. Check GATEHOUSE_LDAP_BASE, GATEHOUSE_LDAP_GROUP_BASE and the rights of GATEHOUSE_LDAP_BIND_DN.`;
    }
    if (is(RESULT.sizeLimitExceeded)) return "cut a search short. Raise the server's size limit for paged searches.";
    if (is(RESULT.adminLimitExceeded)) {
      return "put a limit on a search. Lower GATEHOUSE_LDAP_PAGE_SIZE, or raise the server's limits.";
    }
    return `refused a search (${error.message.trim()}). Check that GATEHOUSE_LDAP_BIND_DN is set and may search ${step.base}.`;
  }
  if (is(RESULT.invalidCredentials)) {
    return 'refused the service account. Check GATEHOUSE_LDAP_BIND_DN and GATEHOUSE_LDAP_BIND_PASSWORD.';
  }
  if (is(RESULT.invalidDnSyntax))
    return 'wants a full DN in GATEHOUSE_LDAP_BIND_DN, such as cn=reader,dc=example,dc=com.';
  return `refused a bind (${error.message.trim()}).`;
}

function explainFailure(error: NodeJS.ErrnoException): string {
  const { message } = error;
  const code = String(error.code);
  if (code === 'ECONNREFUSED')
    return 'refused the connection. Check that the server runs, and the port in GATEHOUSE_LDAP_URL.';
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN')
    return 'has a host name that does not resolve. Check GATEHOUSE_LDAP_URL.';
  if (code.endsWith('UNREACH'))
    return 'can not be reached from this machine. Check the network and GATEHOUSE_LDAP_URL.';
  if (code === 'ETIMEDOUT')
    return 'did not answer in time. Check the server, any firewall, and GATEHOUSE_LDAP_TIMEOUT.';
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return `has a certificate for another name. Use that name in GATEHOUSE_LDAP_URL. (${message})`;
  }
  if (code === 'CERT_HAS_EXPIRED') return 'has a certificate that has expired.';
  if (/CERT|SIGNATURE/.test(code)) {
    return `has a certificate that is not trusted (${message}). Put its authority in GATEHOUSE_LDAP_CA_FILE.`;
  }
  const reason = message.split('\n')[0];
  return `broke off (${reason}). Check that GATEHOUSE_LDAP_URL has ldaps:// for a TLS port and ldap:// for a plain one.`;
}

export function problemOf(error: unknown, url: string, step: Step): Problem {
  const words = error instanceof ResultCodeError ? explainRefusal(error, step) : explainFailure(error as Error);
  return new Problem(`${url} ${words}`, { cause: error });
}
