export const basic = (username, password) => `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;

/** A script or a simple browser: it keeps cookies and follows no redirects. */
export class Client {
  cookies = new Map();

  constructor(
    readonly url,
    readonly headers = {},
  ) {}

  async request(path, { headers, form, json, ...init }: any = {}) {
    const cookie = [...this.cookies].map(([name, value]) => `${name}=${value}`).join('; ');
    const body = form ? new URLSearchParams(form) : json === undefined ? undefined : JSON.stringify(json);
    const response = await fetch(this.url + path, {
      method: body === undefined ? 'GET' : 'POST',
      redirect: 'manual',
      body,
      ...init,
      headers: {
        ...(cookie && { cookie }),
        ...(json !== undefined && { 'content-type': 'application/json' }),
        ...this.headers,
        ...headers,
      },
    });
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (value) this.cookies.set(name, value);
      else this.cookies.delete(name);
    }
    return response;
  }

  /** The whole answer, with `code` for the first error's. */
  async graphql(query, variables?) {
    const response = await this.request('/graphql', { json: { query, variables } });
    const result = JSON.parse(await response.text());
    return { ...result, status: response.status, code: result.errors?.[0].extensions.code };
  }

  /** The data of an operation that must succeed. */
  async data(query, variables?) {
    const { data, errors } = await this.graphql(query, variables);
    if (errors) throw new Error(`${errors[0].extensions.code}: ${errors[0].message}`);
    return data;
  }

  async signIn(username, password) {
    await this.data(
      'mutation($username: String!, $password: String!) { signIn(username: $username, password: $password) { userId } }',
      { username, password },
    );
    return this;
  }
}
