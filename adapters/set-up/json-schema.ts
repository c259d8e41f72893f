// Prints docs/set-up.schema.json, which describes a file as people write it.
import { z } from 'zod';
import { partSchema } from './schema.ts';

type Json = z.core.JSONSchema.JSONSchema;

const text = { type: ['string', 'number', 'boolean'] };
const form = (properties: object, required: string) => ({
  type: 'object',
  properties,
  required: [required],
  additionalProperties: false,
});
const env = { type: 'string', description: "An environment variable's name." };
const file = { type: 'string', description: "A file of one line. The path starts from this file's folder." };
const template = { type: 'string', description: 'A text in which each variable is a $ and its name in braces.' };

const definitions = {
  reference: { anyOf: [form({ env, default: text }, 'env'), form({ file }, 'file'), form({ template }, 'template')] },
  secret: { anyOf: [form({ env }, 'env'), form({ file }, 'file')] },
};

/** An editor reads `007` as a number, any value may be a reference, and a list or an object may be left empty. */
function asWritten({ description, ...schema }: Json): object {
  const { type, properties, items, additionalProperties: values } = schema;
  if (schema.secret) return { description, allOf: [{ $ref: '#/definitions/secret' }] };
  if (type === 'array') return { description, ...schema, type: [type, 'null'], items: asWritten(items as Json) };
  if (type !== 'object') {
    const own = type === 'string' && !schema.enum && !schema.pattern ? { ...schema, ...text } : schema;
    return { description, anyOf: [own, { $ref: '#/definitions/reference' }] };
  }
  const parts = properties
    ? { properties: Object.fromEntries(Object.entries(properties).map(([key, it]) => [key, asWritten(it as Json)])) }
    : { additionalProperties: asWritten(values as Json) };
  return { description, ...schema, type: [type, 'null'], ...parts };
}

export function setUpJsonSchema(): object {
  const schema = partSchema.extend({ $schema: z.string().optional() });
  const whole = asWritten(z.toJSONSchema(schema, { target: 'draft-7', io: 'input' }));
  return { title: 'Gatehouse set-up', ...whole, patternProperties: { '^x-': {} }, definitions };
}
