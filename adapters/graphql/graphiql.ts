const PASSWORD_MARK = 'RANDOM_PASSWORD';

const EXAMPLES = `# Sign in first: GraphiQL uses your session.
# Click in an operation and press Ctrl-Enter.

query WhoAmI {
  me { userId name isSuperAdmin }
}

# Your browser made up this password.
mutation CreateUser {
  createOrUpdateUser(input: {
    username: "example"
    name: "An Example"
    password: "${PASSWORD_MARK}"
  }) {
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

// Everyone gets the same page, so the password is made in the browser: this closes the JSON string that holds the mark.
const RANDOM_PASSWORD = `" + Array.from(crypto.getRandomValues(new Uint32Array(3)), (n) => n.toString(36)).join("-") + "`;

// GraphiQL copies each edit into the address, which would put passwords into the history and a proxy's log.
const KEEP_ADDRESS = '<script>history.replaceState = () => {};</script>';

/** One page with everything inline. Its 9 MB are loaded only when somebody asks for it. */
export async function renderGraphiql(endpoint: string): Promise<string> {
  const { renderGraphiQL } = await import('@graphql-yoga/render-graphiql');
  const page = renderGraphiQL({
    title: 'Gatehouse GraphiQL',
    // Blank, because it is drawn in a box of an icon's width, before the title.
    logo: ' ',
    favicon: 'assets/icon.svg',
    endpoint,
    defaultQuery: EXAMPLES,
    credentials: 'same-origin',
    shouldPersistHeaders: false,
  });
  return page.replace('<head>', `<head>${KEEP_ADDRESS}`).replace(PASSWORD_MARK, RANDOM_PASSWORD);
}
