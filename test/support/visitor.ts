import { Client } from './client.ts';

const ME = '{ me { userId name email source groups } }';

/** A browser without a screen: it keeps cookies by origin and follows redirects between servers. */
export class Visitor {
  private readonly clients = new Map<string, Client>();

  at(url): Client {
    const { origin } = new URL(url);
    if (!this.clients.has(origin)) this.clients.set(origin, new Client(origin));
    return this.clients.get(origin);
  }

  /** Ends at a page, or just before the first address that contains `stopAt`. */
  async go(address, { stopAt, ...init }: any = {}) {
    let url = new URL(address);
    for (let options = init; !(stopAt && url.pathname.includes(stopAt)); options = {}) {
      const response = await this.at(url).request(url.pathname + url.search, options);
      const [location, text] = [response.headers.get('location'), await response.text()];
      if (!location) return { url: url.href, status: response.status, text };
      url = new URL(location, url);
    }
    return { url: url.href, status: 0, text: '' };
  }

  /** Posts the page's form with its hidden fields. */
  submit(page, fields, stopAt?) {
    const action = /<form[^>]* action="([^"]*)"/.exec(page.text)?.[1] ?? '';
    const inputs = page.text.matchAll(/<input type="hidden" name="(\w+)" value="([^"]*)"/g);
    const hidden = Object.fromEntries([...inputs].map(([, name, value]) => [name, value]));
    return this.go(new URL(action, page.url), { form: { ...hidden, ...fields }, stopAt });
  }

  async me(gatehouse) {
    return (await this.at(gatehouse.url).data(ME)).me;
  }
}

/** The text of the refusal that the sign-in page shows. */
export const noticeOn = (page) =>
  /<p class="notice error" role="alert">(.*)<\/p>/
    .exec(page.text)?.[1]
    .replace(/<[^>]+>/g, '')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
