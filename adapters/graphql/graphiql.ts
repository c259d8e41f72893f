export const EXAMPLES = `# Put the cursor in an operation and press Ctrl-Enter. GraphiQL uses your session, so sign in first.

query WhoAmI {
  me { userId name isSuperAdmin }
}

# Choose a password of your own before you run this.
mutation CreateUser {
  createOrUpdateUser(input: { username: "alice", name: "Alice", password: "replace-this-example" }) {
    userId
    authorities
  }
}

query SearchUsers {
  searchUsers(keyword: "a") {
    items { userId name email }
    hasMore
  }
}

query Vocabulary {
  setup {
    policy {
      dimensions { name }
      roles { name permissions }
    }
  }
}

query WhatMayIDo {
  entitlements {
    items { permissions scope }
  }
}
`;

/** One page with everything inline. Its 9 MB are loaded only when somebody asks for it. */
export async function renderGraphiql(endpoint: string): Promise<string> {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  return renderGraphiQL({
    title: 'Gatehouse GraphiQL',
    logo: 'Gatehouse',
    favicon: 'assets/icon.svg',
    endpoint,
    defaultQuery: EXAMPLES,
    credentials: 'same-origin',
    shouldPersistHeaders: false,
  });
}
