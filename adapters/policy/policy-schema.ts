import { z } from 'zod';

const MAX_DIMENSIONS = 8;
const MAX_PERMISSIONS = 500;
const MAX_VALUES = 1000;
const MAX_EXCLUSIVE_LISTS = 100;
export const MAX_PORTAL_ROLES = 100;

export const BAD_DIMENSION_NAME = 'a dimension is up to 32 ASCII letters, digits or _';

const name = z
  .string()
  .regex(/^\p{L}[\p{L}\p{N}_.:-]{0,63}$/u, 'a name starts with a letter and has up to 64 letters, digits or _ . : -');
const description = z.string().max(500).optional();
const value = z.string().min(1).max(256);

const dimension = z.strictObject({
  name: z.string().regex(/^[A-Za-z][A-Za-z0-9_]{0,31}$/, BAD_DIMENSION_NAME),
  description,
  trim: z.boolean().optional().describe('Remove white space around a value.'),
  case: z.enum(['upper', 'lower']).optional().describe('Change the case of a value, after trimming.'),
  aliases: z.record(value, value).optional().describe('Other spellings of a value, looked up after trim and case.'),
});

const role = z.strictObject({
  description,
  permissions: z.array(name).min(1).max(MAX_PERMISSIONS),
  grantedWith: name
    .optional()
    .describe('The permission needed to hand the role out. Without it, only super admins do.'),
  global: z.boolean().optional().describe('The role takes the scope {} only.'),
});

/** The shape of a policy file, from which docs/policy.schema.json is printed. */
export const policySchema = z
  .strictObject({
    $schema: z.string().optional(),
    dimensions: z
      .array(dimension)
      .min(1)
      .max(MAX_DIMENSIONS)
      .describe('What describes a resource. The first is registered and owned.'),
    permissions: z.array(name).min(1).max(MAX_PERMISSIONS),
    roles: z.record(name, role),
    ownerRoles: z
      .array(z.strictObject({ role: name, scope: z.record(z.string(), value).optional() }))
      .optional()
      .describe('What the owner of a newly registered resource gets.'),
    duties: z
      .strictObject({
        registerResource: name.optional(),
        manageUsers: name.optional(),
        checkAccess: name.optional(),
        audit: name.optional(),
        configure: name.optional(),
      })
      .optional()
      .describe(
        "The permission, held on {}, that opens each of Gatehouse's own operations to others than super admins.",
      ),
  })
  .meta({ title: 'Gatehouse policy' });

const permissions = z.array(name).max(MAX_PERMISSIONS);

/** The shape of a portal's policy. It may be empty. */
export const portalPolicySchema = z.strictObject({
  dimensions: z
    .array(dimension.extend({ values: z.array(value).min(1).max(MAX_VALUES).optional() }))
    .max(MAX_DIMENSIONS)
    .optional(),
  permissions: permissions.default([]),
  owner: z.strictObject({ attribute: dimension.shape.name, is: z.enum(['email', 'userId']) }).optional(),
  roles: z.record(
    name,
    z.strictObject({
      description,
      permissions: permissions.optional(),
      ifOwner: permissions.optional(),
      grantedWith: name.optional(),
      renamedFrom: name.optional(),
    }),
  ),
  exclusive: z.array(z.array(name).min(2).max(MAX_PORTAL_ROLES)).max(MAX_EXCLUSIVE_LISTS).optional(),
});
