import type { GrantRepository } from '../../domain/access/grant-repository.ts';
import { EVERYWHERE } from '../../domain/access/scope.ts';
import { subjectKey } from '../../domain/subject.ts';
import { consumerNarrowing, isUnnarrowedConsumerToken, MANAGE_USERS } from '../../domain/tokens/consumer-token.ts';
import type { Token } from '../../domain/tokens/token.ts';

/** Any token but one that came from an Apollo consumer and has no narrowing is returned as it is. */
export async function narrowedIfConsumers(token: Token, grants: GrantRepository): Promise<Token> {
  if (!isUnnarrowedConsumerToken(token)) return token;
  const managesUsers = await grants.findExact(subjectKey(token.owner), MANAGE_USERS, EVERYWHERE);
  return { ...token, narrowing: consumerNarrowing(managesUsers !== null) };
}
