/** Changes `Account.authorities`, which reads back sorted. */
export interface AuthorityRepository {
  /** False when the account is gone or has it already. */
  grant(userUid: string, authority: string): Promise<boolean>;
  /** False when the account is gone or does not have it. */
  revoke(userUid: string, authority: string): Promise<boolean>;
}
