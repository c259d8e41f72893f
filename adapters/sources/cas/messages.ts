// The two XML messages that a CAS server sends.
import { XMLParser } from 'fast-xml-parser';
import { z } from 'zod';

const parser = new XMLParser({
  removeNSPrefix: true,
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  alwaysCreateTextNode: true,
  isArray: (_name, _path, _isLeaf, isAttribute) => !isAttribute,
  // "007" is a name, not a number.
  parseTagValue: false,
  trimValues: false,
  // It is what turns on character references such as &#39;.
  htmlEntities: true,
});

function parse(xml: string): unknown {
  if (/<!(?!--|\[CDATA\[)/.test(xml)) return null;
  try {
    return parser.parse(xml.trim(), true);
  } catch {
    return null;
  }
}

const one = <T extends z.ZodType>(element: T) => z.tuple([element]).transform((list) => list[0] as z.output<T>);

// A value on a line of its own is indented by a template. Other spaces may be all that tells two names apart.
const text = z
  .object({ '#text': z.string().default('') })
  .transform(({ '#text': value }) => (value.includes('\n') ? value.trim() : value));

const namedValue = z.object({ '@name': z.string(), '@value': z.string() });

const success = z.object({
  user: one(text.pipe(z.string().min(1))),
  attributes: one(z.record(z.string(), z.unknown())).optional(),
  attribute: z.unknown().optional(),
});

const serviceResponse = z.object({
  serviceResponse: one(
    z.object({
      authenticationSuccess: one(success).optional(),
      authenticationFailure: one(z.object({ '@code': z.string().default('') })).optional(),
    }),
  ),
});

export interface CasUser {
  readonly user: string;
  valuesOf(attribute: string): string[];
}

function userOf({ user, attributes = {}, attribute }: z.output<typeof success>): CasUser {
  // Servers that added attributes to CAS 2 write <attribute name="…" value="…"/> instead.
  const pairs = [attribute, attributes.attribute].flatMap((list) => z.array(namedValue).safeParse(list).data ?? []);
  const valuesOf = (name: string): string[] =>
    z.array(text).safeParse(attributes[name]).data ??
    pairs.filter((pair) => pair['@name'] === name).map((pair) => pair['@value']);
  return { user, valuesOf: (name) => valuesOf(name).filter((value) => value !== '') };
}

/** Null for anything but one answer, such as a message with a DTD or two users. */
export function readValidation(xml: string): CasUser | { readonly failureCode: string } | null {
  const response = serviceResponse.safeParse(parse(xml)).data?.serviceResponse;
  if (response?.authenticationFailure) return { failureCode: response.authenticationFailure['@code'].slice(0, 80) };
  return response?.authenticationSuccess ? userOf(response.authenticationSuccess) : null;
}

const logoutRequest = z.object({ LogoutRequest: one(z.object({ SessionIndex: one(text) })) });

export function readLoggedOutTicket(xml: string): string | null {
  return logoutRequest.safeParse(parse(xml)).data?.LogoutRequest.SessionIndex || null;
}
